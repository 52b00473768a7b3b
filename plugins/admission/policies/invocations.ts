import type { AdmissionRequest } from '../../../runtime/admission.js';
import { StatusError } from '../../../runtime/errors/status-error.js';
import type { ApiObject } from '../../../runtime/meta/types.js';
import type { Scheme } from '../../../runtime/scheme.js';
import { isExemptFromPolicies } from '../matching/exempt.js';
import type { Matcher } from '../matching/matcher.js';
import type { Target } from '../matching/rules.js';
import type { Binding, Bound, Policy } from './bound.js';
import { Misconfigured, parametersOf, parameterSource } from './parameters.js';

/** One evaluation of a policy that a request calls for. Its match conditions are yet to be asked. */
export interface Invocation<P, B> {
  readonly policy: P;
  readonly binding: B;
  readonly target: Target;
  readonly params: ApiObject | undefined;
  readonly error?: undefined;
}

/** Why a policy that does not ignore failures cannot be evaluated. */
export interface Obstacle<P, B> {
  readonly policy: P;
  /** Absent if the fault is the policy's. */
  readonly binding?: B;
  readonly error: string;
}

function obstacles<P extends Policy, B>(error: unknown, policy: P, binding?: B): Obstacle<P, B>[] {
  if (!(error instanceof Misconfigured || error instanceof StatusError)) throw error;
  if (policy.spec?.failurePolicy === 'Ignore') return [];
  return [
    { policy, binding, error: `failed to configure ${binding ? 'binding' : 'policy'}: ${error.message}` },
  ];
}

/** Matches a request against policies and their bindings, and finds their parameters. */
export async function invocationsOf<P extends Policy, B extends Binding>(
  bound: readonly Bound<P, B>[],
  request: AdmissionRequest,
  matcher: Matcher,
  scheme: Scheme,
): Promise<(Invocation<P, B> | Obstacle<P, B>)[]> {
  const found: (Invocation<P, B> | Obstacle<P, B>)[] = [];
  if (isExemptFromPolicies(request.resource)) return found;
  for (const { policy, bindings } of bound) {
    const { matchConstraints, paramKind } = policy.spec ?? {};
    try {
      const target = await matcher.match(matchConstraints);
      if (!target) continue;
      const source = paramKind && (await parameterSource(scheme, paramKind));
      for (const binding of bindings) {
        try {
          if (!(await matcher.match(binding.spec?.matchResources))) continue;
          for (const params of await parametersOf(source, binding.spec?.paramRef, request.namespace))
            found.push({ policy, binding, target, params });
        } catch (error) {
          found.push(...obstacles(error, policy, binding));
        }
      }
    } catch (error) {
      found.push(...obstacles<P, B>(error, policy));
    }
  }
  return found;
}
