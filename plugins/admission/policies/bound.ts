import type {
  MatchResources,
  ParamKind,
  ParamRef,
} from '../../../generated/definitions/io.k8s.api.admissionregistration.v1/types.js';
import type { Resource } from '../../../runtime/meta/types.js';
import { cached } from '../../../runtime/values/lazy.js';
import { mirror } from '../../stored/mirror.js';
import type { AdmissionContext } from '../plugin.js';

/** What validating and mutating policies have in common. */
export type Policy = Resource & {
  spec?: { paramKind?: ParamKind; matchConstraints?: MatchResources; failurePolicy?: string };
};

export type Binding = Resource & {
  spec?: { policyName?: string; paramRef?: ParamRef; matchResources?: MatchResources };
};

export interface Bound<P, B> {
  /** The same object until it is changed, which suits a WeakMap of what is compiled from it. */
  readonly policy: P;
  readonly bindings: readonly B[];
}

const group = 'admissionregistration.k8s.io';

function pair<P extends Policy, B extends Binding>(policies: readonly P[], bindings: readonly B[]) {
  const byPolicy = new Map<string | undefined, B[]>();
  for (const binding of bindings) cached(byPolicy, binding.spec?.policyName, (): B[] => []).push(binding);
  return policies.flatMap((policy): Bound<P, B>[] => {
    const own = byPolicy.get(policy.metadata.name);
    return own ? [{ policy, bindings: own }] : [];
  });
}

/** Follows the policies of one sort that a binding names. Both come in order of name. */
export async function boundPolicies<P extends Policy, B extends Binding>(
  context: AdmissionContext,
  sort: 'validating' | 'mutating',
): Promise<() => readonly Bound<P, B>[]> {
  const [policies, bindings] = await Promise.all([
    mirror<P>(context, { group, plural: `${sort}admissionpolicies` }),
    mirror<B>(context, { group, plural: `${sort}admissionpolicybindings` }),
  ]);
  let last: { policies: readonly P[]; bindings: readonly B[]; pairs: Bound<P, B>[] } | undefined;
  return () => {
    if (last?.policies !== policies() || last.bindings !== bindings())
      last = { policies: policies(), bindings: bindings(), pairs: pair(policies(), bindings()) };
    return last.pairs;
  };
}
