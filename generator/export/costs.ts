// Which rules a cluster may refuse for their estimated cost.
import { parse } from '../../runtime/cel/parse.js';
import type { ValidationRule } from '../../runtime/schema/schema.js';
import { estimate, UNKNOWN_SIZE, type Estimate } from './estimate.js';
import { membersOf, nameOf, type Field } from './inline.js';
import { boundOf, mostCopies, sizeOf } from './sizes.js';

const RULE_BUDGET = 10_000_000;
const SCHEMA_BUDGET = 100_000_000;

type Rules = ReadonlyMap<Field, readonly ValidationRule[]>;

interface Costed extends Estimate {
  readonly field: Field;
  readonly text: string;
}

function isUnbounded(field: Field): boolean {
  const bound = boundOf(field);
  return bound !== undefined && field.schema[bound] === undefined;
}

/** A rule runs once for each item of the lists and maps `around` its field. */
function costsUnder(field: Field, around: readonly Field[], rules: Rules): Costed[] {
  const runs = around.some(isUnbounded)
    ? mostCopies(field)
    : around.reduce((product, each) => product * sizeOf(each), 1);
  const own = (rules.get(field) ?? []).flatMap(({ rule, messageExpression }) =>
    [rule, ...(messageExpression ? [messageExpression] : [])].map((text) => {
      const { cost, from } = estimate(parse(text), field);
      return { field, text, cost: text === rule ? cost * runs : cost, from: [...around, ...from] };
    }),
  );
  const inner = field.element ? [...around, field] : around;
  return [...own, ...membersOf(field).flatMap((member) => costsUnder(member, inner, rules))];
}

function adviceFor({ from, cost }: Costed): string {
  if (cost >= UNKNOWN_SIZE / 10 && !from.some(isUnbounded))
    return 'Work on the fields themselves: a cluster may not know the size of what orValue or map gives.';
  const fields = [...new Set(from)];
  const unbounded = fields.filter(isUnbounded);
  const list = (all: Field[]) => all.map((field) => `${boundOf(field)} on ${nameOf(field)}`).join(', ');
  if (unbounded.length > 0) return `Set ${list(unbounded)}.`;
  return fields.length > 0 ? `Lower ${list(fields)}.` : 'Simplify the rule.';
}

/** Warns of each rule that is over its own budget, and then of the costliest until the others fit together. */
export function warnOfCosts(root: Field, rules: Rules): void {
  let total = 0;
  for (const costed of costsUnder(root, [], rules).sort((a, b) => a.cost - b.cost)) {
    const { field, text, cost } = costed;
    total += cost;
    if (cost <= RULE_BUDGET && total <= SCHEMA_BUDGET) continue;
    const why = cost > RULE_BUDGET ? 'as too costly' : 'as too costly together with the others';
    const message = `a cluster may refuse the rule ${JSON.stringify(text)} on ${nameOf(field)} ${why}`;
    field.source.written.place.warn(message, adviceFor(costed));
  }
}
