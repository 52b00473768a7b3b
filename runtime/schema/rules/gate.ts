// The way to a kind's rules, which loads CEL only for a kind that has some.
import * as field from '../../errors/field.js';
import type { FieldError, FieldErrorReason } from '../../errors/field.js';
import type { JsonObject } from '../../values/json.js';
import type { Schema } from '../schema.js';
import type { Verdict } from './pass.js';
import { nodesLeadingToRules } from './reach.js';

/** `found` is the faults that other checks have found. After some of them, rules are not run. */
export type RuleCheck = (
  object: JsonObject,
  old: JsonObject | undefined,
  found: readonly FieldError[],
) => Verdict;

/** Rules rely on types, on required fields and on sizes. */
const BLOCKING: readonly FieldErrorReason[] = [
  'FieldValueTypeInvalid',
  'FieldValueRequired',
  'FieldValueNotSupported',
  'FieldValueTooLong',
  'FieldValueTooMany',
];

const NOT_CHECKED =
  'some validation rules were not checked because the object was invalid; correct the existing errors to complete validation';

async function load(root: Schema): Promise<RuleCheck> {
  const { compileRulePass } = await import('./pass.js');
  const pass = compileRulePass(root, { isResource: true });
  return (object, old, found) =>
    found.some(({ reason }) => BLOCKING.includes(reason))
      ? { errors: [field.invalid('<nil>', null, NOT_CHECKED)], excused: [] }
      : pass(object, old);
}

/** Nothing, if the linked schema of a kind has no rules. */
export function loadRules(root: Schema): Promise<RuleCheck> | undefined {
  return nodesLeadingToRules(root).size > 0 ? load(root) : undefined;
}
