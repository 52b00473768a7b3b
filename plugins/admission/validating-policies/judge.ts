// What one policy says of one request, whatever its binding then makes of that.
import type { ValidatingAdmissionPolicy } from '../../../generated/admissionregistration.k8s.io/v1/types.js';
import { compileExpression, compileVariables } from '../../../runtime/cel/admission/compile.js';
import { BOOL, NULL, STRING } from '../../../runtime/cel/types.js';
import { Evaluation, OUT_OF_BUDGET, type Inputs, type Outcome } from '../expressions/evaluation.js';
import { compileMatchConditions, meetsConditions } from '../expressions/match-conditions.js';

interface Violation {
  readonly message: string;
  readonly reason?: string;
  /** Its place among the validations. */
  readonly index: number;
}

export interface Judgement {
  readonly violations: readonly Violation[];
  readonly annotations: readonly (readonly [key: string, value: string])[];
  /** Why annotations could not be computed. These refuse a request, whatever the binding's actions are. */
  readonly errors: readonly string[];
}

const MAX_MESSAGE_BYTES = 5 * 1024;
const MAX_ANNOTATION_LENGTH = 10 * 1024;
const NOTHING: Judgement = { violations: [], annotations: [], errors: [] };

export function compilePolicy({ spec = {} }: ValidatingAdmissionPolicy) {
  const params = spec.paramKind !== undefined;
  const variables = compileVariables(spec.variables, { params });
  const scope = { params, variables };
  return {
    variables,
    ignoresErrors: spec.failurePolicy === 'Ignore',
    conditions: compileMatchConditions(spec.matchConditions, scope),
    validations: (spec.validations ?? []).map(({ expression, message, messageExpression, reason }) => ({
      test: compileExpression(expression, scope, [BOOL]),
      explanation: messageExpression && compileExpression(messageExpression, scope, [STRING]),
      message: message?.trim() || `failed expression: ${expression.trim()}`,
      reason,
    })),
    annotations: (spec.auditAnnotations ?? []).map(({ key, valueExpression }) => ({
      key,
      expression: compileExpression(valueExpression, scope, [STRING, NULL]),
    })),
  };
}

export type CompiledPolicy = ReturnType<typeof compilePolicy>;

const textOf = ({ value }: Outcome) => (typeof value === 'string' ? value.trim() : '');

function usableMessage(outcome: Outcome): string {
  const text = textOf(outcome);
  return text.includes('\n') || Buffer.byteLength(text) > MAX_MESSAGE_BYTES ? '' : text;
}

async function validate({ validations, ignoresErrors }: CompiledPolicy, evaluation: Evaluation) {
  const violations: Violation[] = [];
  for (const [index, { test, explanation, message, reason }] of validations.entries()) {
    const { value, error } = await evaluation.run(test);
    if (evaluation.isExhausted) return ignoresErrors ? [] : [{ index: 0, message: OUT_OF_BUDGET }];
    if (error !== undefined) {
      if (!ignoresErrors) violations.push({ index, message: error });
    } else if (value !== true) {
      const computed = explanation && usableMessage(await evaluation.run(explanation));
      violations.push({ index, reason, message: computed || message });
    }
  }
  return violations;
}

async function annotate(policy: CompiledPolicy, evaluation: Evaluation) {
  const annotations: [string, string][] = [];
  const errors: string[] = [];
  for (const { key, expression } of policy.annotations) {
    const outcome = await evaluation.run(expression);
    const text = textOf(outcome);
    if (text) annotations.push([key, text.slice(0, MAX_ANNOTATION_LENGTH)]);
    if (outcome.error !== undefined && !policy.ignoresErrors) errors.push(outcome.error);
  }
  return { annotations, errors };
}

export async function judge(policy: CompiledPolicy, seen: Inputs): Promise<Judgement> {
  const inputs = { ...seen, variables: policy.variables };
  const applies = await meetsConditions(policy.conditions, inputs);
  if (applies === false) return NOTHING;
  if (applies !== true)
    return policy.ignoresErrors
      ? NOTHING
      : { ...NOTHING, violations: [{ index: 0, message: applies.error }] };
  const violations = await validate(policy, new Evaluation(inputs));
  return { violations, ...(await annotate(policy, new Evaluation(inputs))) };
}
