// Takes a value's rules to it, and enters only the parts that have some.
import type { FieldError } from '../../errors/field.js';
import { getOwn, isObject, type Json } from '../../values/json.js';
import { oldItemFinder, oldMember } from '../correlate.js';
import { lazyCompiler, type Compiled } from '../lazy.js';
import type { Schema } from '../schema.js';
import type { Step } from '../steps.js';
import { compileRules } from './compile.js';
import { nodesLeadingToRules } from './reach.js';
import { RuleRun, type Subject } from './run.js';

type Visit = Compiled<[run: RuleRun, value: Json, old: Json | undefined, anchor: Subject | undefined]>;

export interface Verdict {
  readonly errors: FieldError[];
  /** Faults of values that have not changed. */
  readonly excused: FieldError[];
}

export const COMPILE_ERROR = 'rule compile error';

/** No rule applies to null, and an old null is no past. */
function descend(
  run: RuleRun,
  step: Step,
  visit: Visit,
  value: Json | undefined,
  old: Json | undefined,
  anchor?: Subject,
) {
  if (value == null || run.isStopped) return;
  run.steps.push(step);
  visit.run(run, value, old ?? undefined, anchor);
  run.steps.pop();
}

/** Checks a value, whose types are right, against the rules at and below a linked node. Errors are placed under `field`. */
export function compileRulePass(
  root: Schema,
  { isResource = false, field = '' } = {},
): (value: Json, old?: Json) => Verdict {
  const relevant = nodesLeadingToRules(root);
  const visitOf = (node: Schema | boolean | undefined) =>
    typeof node === 'object' && relevant.has(node) ? compile(node) : undefined;

  const compile: (node: Schema) => Visit = lazyCompiler((node): Visit['run'] => {
    const rules = compileRules(node, isResource && node === root);
    const [items, others] = [visitOf(node.items), visitOf(node.additionalProperties)];
    const properties = Object.entries(node.properties ?? {})
      .filter(([, child]) => relevant.has(child))
      .map(([name, child]) => ({ name, visit: compile(child) }));

    return (run, value, old, anchor) => {
      const subject = { node, value, old, anchor };
      for (const rule of rules) {
        if ('fault' in rule) run.report(subject, `${COMPILE_ERROR}: ${rule.fault}`);
        else run.apply(rule, subject);
        if (run.isStopped) return;
      }
      if (items && Array.isArray(value)) {
        const findOld = oldItemFinder(node, old);
        const around = findOld ? undefined : (anchor ?? subject);
        value.forEach((item, index) => descend(run, index, items, item, findOld?.(item), around));
      } else if (isObject(value)) {
        for (const { name, visit } of properties)
          descend(run, name, visit, getOwn(value, name), oldMember(old, name), anchor);
        if (others)
          for (const key in value) descend(run, { key }, others, value[key], oldMember(old, key), anchor);
      }
    };
  });

  const visit = compile(root);
  return (value, old) => {
    const run = new RuleRun(field);
    if (value !== null) visit.run(run, value, old, undefined);
    return { errors: run.errors.list, excused: run.excused.list };
  };
}
