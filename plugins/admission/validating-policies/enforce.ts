// Turns what policies say into a refusal, warnings and audit annotations.
import type {
  ValidatingAdmissionPolicy as Policy,
  ValidatingAdmissionPolicyBinding as Binding,
} from '../../../generated/admissionregistration.k8s.io/v1/types.js';
import type { AdmissionRequest } from '../../../runtime/admission.js';
import { forbidden, StatusError } from '../../../runtime/errors/status-error.js';
import type { JsonObject } from '../../../runtime/values/json.js';
import { cached } from '../../../runtime/values/lazy.js';
import { matcherOf } from '../matching/matcher.js';
import { wireView } from '../matching/wire.js';
import type { AdmissionContext } from '../plugin.js';
import type { Bound } from '../policies/bound.js';
import { invocationsOf } from '../policies/invocations.js';
import { compilePolicy, judge, type CompiledPolicy, type Judgement } from './judge.js';

const FAILURES_KEY = 'validation.policy.admission.k8s.io/validation_failure';
const MAX_AUDITED_FAILURES = 50;

function nameOf(policy: Policy, binding: Binding | undefined): string {
  const through = binding ? ` with binding '${binding.metadata.name}'` : '';
  return `ValidatingAdmissionPolicy '${policy.metadata.name}'${through}`;
}

/** Gathers the judgements of one request. The first refusal is the answer, but every policy is heard. */
class Findings {
  #refusal: StatusError | undefined;
  readonly #audited: JsonObject[] = [];
  readonly #annotations = new Map<string, Set<string>>();

  constructor(private readonly request: AdmissionRequest) {}

  deny(policy: Policy, binding: Binding | undefined, why: string, reason?: string): void {
    if (this.#refusal) return;
    const text = `${nameOf(policy, binding)} denied request: ${why}`;
    const { message, details } = forbidden(this.request.resource, this.request.name, text, [
      { message: text },
    ]);
    this.#refusal = new StatusError(
      reason === 'Forbidden' || reason === 'RequestEntityTooLarge' ? reason : 'Invalid',
      message,
      details,
    );
  }

  add(policy: Policy, binding: Binding, { violations, annotations, errors }: Judgement): void {
    const { validationActions = [] } = binding.spec ?? {};
    for (const { message, reason, index } of violations) {
      if (validationActions.includes('Deny')) this.deny(policy, binding, message, reason);
      if (validationActions.includes('Warn'))
        this.request.warn(`Validation failed for ${nameOf(policy, binding)}: ${message}`);
      if (validationActions.includes('Audit') && this.#audited.length < MAX_AUDITED_FAILURES) {
        const names = { policy: policy.metadata.name, binding: binding.metadata.name };
        this.#audited.push({ message, ...names, expressionIndex: index, validationActions });
      }
    }
    for (const error of errors) this.deny(policy, binding, error);
    for (const [key, value] of annotations)
      cached(this.#annotations, `${policy.metadata.name}/${key}`, () => new Set<string>()).add(value);
  }

  conclude(): void {
    for (const [key, values] of this.#annotations) this.request.annotate(key, [...values].join(', '));
    if (this.#audited.length > 0) this.request.annotate(FAILURES_KEY, JSON.stringify(this.#audited));
    if (this.#refusal) throw this.#refusal;
  }
}

export function enforcer({ scheme, authorize }: AdmissionContext) {
  const compiled = new WeakMap<Policy, CompiledPolicy>();

  return async (bound: readonly Bound<Policy, Binding>[], request: AdmissionRequest): Promise<void> => {
    const matcher = matcherOf(request, scheme);
    const findings = new Findings(request);
    for (const invocation of await invocationsOf(bound, request, matcher, scheme)) {
      if (invocation.error !== undefined) {
        findings.deny(invocation.policy, invocation.binding, invocation.error);
        continue;
      }
      const { policy, binding, target, params } = invocation;
      const view = await wireView(request, target);
      const inputs = {
        ...view,
        admission: request,
        authorize,
        params,
        namespaceObject: await matcher.namespace(),
      };
      findings.add(policy, binding, await judge(cached(compiled, policy, compilePolicy), inputs));
    }
    findings.conclude();
  };
}
