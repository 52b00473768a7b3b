import type {
  MutatingAdmissionPolicy,
  MutatingAdmissionPolicyBinding,
} from '../../../generated/admissionregistration.k8s.io/v1/types.js';
import type { AdmissionPlugin } from '../../../runtime/admission.js';
import { lazy } from '../../../runtime/values/lazy.js';
import type { AdmissionContext } from '../plugin.js';
import { boundPolicies } from '../policies/bound.js';

/** Nothing else is loaded until a policy is bound. */
export default async function mutatingPolicies(context: AdmissionContext): Promise<AdmissionPlugin> {
  const bound = await boundPolicies<MutatingAdmissionPolicy, MutatingAdmissionPolicyBinding>(
    context,
    'mutating',
  );
  const dispatcher = lazy(async () => new (await import('./dispatcher.js')).Dispatcher(context));
  return {
    mutate(request) {
      const policies = bound();
      if (policies.length > 0 && request.object)
        return dispatcher().then((loaded) => loaded.dispatch(policies, request));
    },
  };
}
