import type { Program } from '../../cel/compile.js';
import { Failure, NO_OVERLOAD } from '../../cel/errors.js';
import { CALL_COST_LIMIT, CostExceeded, Meter } from '../../cel/meter.js';
import { NONE, Optional, type Value } from '../../cel/values.js';
import * as field from '../../errors/field.js';
import type { FieldError } from '../../errors/field.js';
import type { Json } from '../../values/json.js';
import { quote } from '../../values/quote.js';
import { createComparer, type IsUnchanged } from '../correlate.js';
import { Findings } from '../findings.js';
import type { Schema, ValidationRule } from '../schema.js';
import { joinPaths, spellPath, type Step } from '../steps.js';
import type { CompiledRule } from './compile.js';
import { stepsOf } from './field-path.js';

/** What all the rules of one object may cost together. */
const OBJECT_COST_LIMIT = 10_000_000;
const MAX_MESSAGE_BYTES = 5 * 1024;
const NO_FURTHER = 'no further validation rules will be run';

/** A value under its node, and the value that it succeeds. */
export interface Subject {
  readonly node: Schema;
  readonly value: Json;
  readonly old: Json | undefined;
  /** For a value that can have no past: the list around it, which says whether it has changed. */
  readonly anchor?: Subject;
}

const nameOf = ({ message, rule }: ValidationRule) => message?.trim() || rule.trim();

function refusal(path: string, { reason }: ValidationRule, value: Json, message: string): FieldError {
  const shown = typeof value === 'object' ? undefined : value;
  if (reason === 'FieldValueForbidden') return field.forbidden(path, message);
  if (reason === 'FieldValueRequired') return field.required(path, message);
  if (reason !== 'FieldValueDuplicate') return field.invalid(path, shown, message);
  return shown === undefined
    ? { reason, field: path, message: 'Duplicate value' }
    : field.duplicate(path, shown);
}

/** The rules' work on one object: where they are, what they have found, and what they may still spend. */
export class RuleRun {
  readonly steps: Step[] = [];
  readonly errors = new Findings<FieldError>();
  /** Faults of values that an update left as they were. */
  readonly excused = new Findings<FieldError>();
  isStopped = false;
  #budget = OBJECT_COST_LIMIT;
  #isUnchanged: IsUnchanged | undefined;

  constructor(private readonly base: string) {}

  apply(rule: CompiledRule, subject: Subject): void {
    const { written, condition } = rule;
    const isTransition = condition.uses.has('oldSelf');
    if (isTransition && subject.old === undefined && !written.optionalOldSelf) return;
    const result = this.#evaluate(condition, rule, subject);
    if (this.#budget < 0)
      return this.#stop(subject, `validation failed due to running out of cost budget, ${NO_FURTHER}`);
    if (result === true) return;
    if (result instanceof CostExceeded)
      return this.#stop(
        subject,
        `'${result.message}': ${NO_FURTHER} due to call cost exceeds limit for rule: ${nameOf(written)}`,
      );
    if (result instanceof Failure) {
      const mismatch =
        'call arguments did not match a supported operator, function or macro signature for rule';
      const why =
        result.message === NO_OVERLOAD
          ? `'${NO_OVERLOAD}': ${mismatch}`
          : `${result.message} evaluating rule`;
      return this.report(subject, `${why}: ${nameOf(written)}`);
    }
    const message = this.#messageOf(rule, subject);
    if (this.isStopped) return;
    const findings = !isTransition && this.#isExcused(subject) ? this.excused : this.errors;
    findings.add(() =>
      refusal(this.#path(stepsOf(written.fieldPath ?? '', subject.node)), written, subject.value, message),
    );
  }

  /** Reports that a rule could not be judged. */
  report({ node }: Subject, detail: string): void {
    this.errors.add(() => field.invalid(this.#path([]), node.type ?? '', detail));
  }

  #stop(subject: Subject, detail: string): void {
    this.report(subject, detail);
    this.isStopped = true;
  }

  #path(more: readonly Step[]): string {
    return joinPaths(this.base, spellPath([...this.steps, ...more], 'bracketed')) || '<nil>';
  }

  #isExcused(subject: Subject): boolean {
    const { node, value, old } = subject.anchor ?? subject;
    return old !== undefined && (this.#isUnchanged ??= createComparer())(node, value, old);
  }

  #evaluate(
    program: Program,
    { self, written }: CompiledRule,
    { value, old }: Subject,
  ): Value | Failure | CostExceeded {
    const meter = new Meter();
    try {
      let oldSelf: Value = written.optionalOldSelf ? NONE : null;
      if (old !== undefined && program.uses.has('oldSelf'))
        oldSelf = written.optionalOldSelf ? new Optional(self.read(old)) : self.read(old);
      return program.evaluate([self.read(value), oldSelf], meter);
    } catch (error) {
      if (error instanceof Failure || error instanceof CostExceeded) return error;
      throw error;
    } finally {
      this.#budget -= Math.min(meter.spent, CALL_COST_LIMIT);
    }
  }

  /** An expression that fails, or whose text is unfit, gives way to the plain message. */
  #messageOf(rule: CompiledRule, subject: Subject): string {
    const { message, messageExpression = '' } = rule.written;
    const built = rule.message && this.#evaluate(rule.message, rule, subject);
    if (this.#budget < 0)
      this.#stop(
        subject,
        `messageExpression evaluation failed due to running out of cost budget, ${NO_FURTHER}`,
      );
    else if (built instanceof CostExceeded)
      this.#stop(
        subject,
        `${NO_FURTHER} due to call cost exceeds limit for messageExpression: ${quote(messageExpression)}`,
      );
    const text = typeof built === 'string' ? built.trim() : '';
    if (text && !text.includes('\n') && Buffer.byteLength(text) <= MAX_MESSAGE_BYTES) return text;
    return message?.trim() || `failed rule: ${nameOf(rule.written)}`;
  }
}
