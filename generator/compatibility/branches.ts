// Whether `allOf`, `anyOf`, `oneOf` and `not` still let through what they did. What cannot be shown
// to pass counts as refused.
import { isIntOrString } from '../../runtime/schema/go-types.js';
import type { Schema } from '../../runtime/schema/schema.js';
import { deepEqual } from '../../runtime/values/json.js';
import { cached } from '../../runtime/values/lazy.js';
import { LIMIT_RULES, REQUIRED_RULE, TYPE_RULE } from './field-rules.js';
import type { Field } from './field.js';
import type { Rule } from './rule.js';

/** Whether every value that passes `narrow` passes `wide`. */
type Implies = (narrow: Field, wide: Field) => boolean;
type Holds = (before: Field, after: Field, implies: Implies) => boolean;

const areApart = (a: Schema['enum'], b: Schema['enum']) =>
  a !== undefined && b !== undefined && !a.some((one) => b.some((other) => deepEqual(one, other)));

/** Whether no value that passed the branch `old` of `owner` can pass `added`. */
function excludes(added: Field, old: Field, owner: Field): boolean {
  return added.names.some((name) => {
    const [theirs, ours, declared] = [added.property(name), old.property(name), owner.property(name)];
    if (theirs.isRequired && owner.prunes(name)) return true;
    const isPresent = theirs.isRequired || ours.isRequired || declared.isRequired;
    return isPresent && areApart(theirs.node.enum, ours.node.enum ?? declared.node.enum);
  });
}

const HOLDS: Readonly<Record<'allOf' | 'anyOf' | 'oneOf' | 'not', Holds>> = {
  allOf: (before, after, implies) =>
    after
      .branches('allOf')
      .every((next) => [before, ...before.branches('allOf')].some((old) => implies(old, next))),
  anyOf(before, after, implies) {
    const choices = after.branches('anyOf');
    // Such a field may spell out its two types, to no effect.
    if (isIntOrString(after.node) && choices.every(({ node }) => Object.keys(node).join() === 'type'))
      return true;
    const olds = before.node.anyOf ? before.branches('anyOf') : [before];
    return olds.every((old) => choices.some((next) => implies(old, next)));
  },
  oneOf(before, after, implies) {
    const [olds, choices] = [before.branches('oneOf'), after.branches('oneOf')];
    const isKept = (next: Field) => olds.some((old) => implies(old, next) && implies(next, old));
    const isUnchanged = olds.length === choices.length && choices.every(isKept);
    const passesOne = (old: Field) => {
      const heir = choices.find((next) => implies(old, next));
      const staysOut = (next: Field) => excludes(next, old, before) || (isKept(next) && !implies(old, next));
      return heir && choices.every((next) => next === heir || staysOut(next));
    };
    const isCovered = (old: Field) => choices.some((next) => implies(old, next));
    return olds.length > 0 && olds.every(isUnchanged ? isCovered : passesOne);
  },
  not: (before, after, implies) =>
    after
      .branches('not')
      .every(
        (next) =>
          areApart(before.node.enum, next.node.enum) ||
          excludes(next, before, before) ||
          before.branches('not').some((old) => implies(next, old)),
      ),
};

const KEYWORDS = ['allOf', 'anyOf', 'oneOf', 'not'] as const;

const holds = (keyword: (typeof KEYWORDS)[number], before: Field, after: Field, implies: Implies) =>
  after.branches(keyword).length === 0 || HOLDS[keyword](before, after, implies);

function createImplies(): Implies {
  const known = new Map<Schema, Map<Schema, boolean>>();
  const decide: Implies = (narrow, wide) =>
    !(wide.node.type && TYPE_RULE.breaks(narrow, wide)) &&
    !LIMIT_RULES.some((limit) => limit.breaks(narrow, wide)) &&
    KEYWORDS.every((keyword) => holds(keyword, narrow, wide, implies)) &&
    implies(narrow.each(), wide.each()) &&
    wide.names.every((name) => {
      const [ours, theirs] = [narrow.property(name), wide.property(name)];
      return !REQUIRED_RULE.breaks(ours, theirs) && implies(ours, theirs);
    });
  const implies: Implies = (narrow, wide) => {
    if (wide.isUndeclared) return true;
    const answers = cached(known, narrow.written, () => new Map<Schema, boolean>());
    return cached(answers, wide.written, () => {
      // A recursive schema meets the question again, and that alone is no reason to refuse.
      answers.set(wide.written, true);
      return decide(narrow, wide);
    });
  };
  return implies;
}

export const BRANCH_RULES: readonly Rule<Field>[] = KEYWORDS.map((keyword) => ({
  id: 'branch-changed',
  at: [keyword],
  breaks: (before, after) => !holds(keyword, before, after, createImplies()),
  describe: (before, after) =>
    `${keyword} ${!before.node[keyword] ? 'was added' : after.node[keyword] ? 'changed' : 'was removed'}`,
}));
