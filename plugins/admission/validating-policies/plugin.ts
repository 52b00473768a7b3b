import type {
  ValidatingAdmissionPolicy,
  ValidatingAdmissionPolicyBinding,
} from '../../../generated/admissionregistration.k8s.io/v1/types.js';
import type { AdmissionPlugin } from '../../../runtime/admission.js';
import { lazy } from '../../../runtime/values/lazy.js';
import type { AdmissionContext } from '../plugin.js';
import { boundPolicies } from '../policies/bound.js';

/** CEL is loaded only once a policy is bound. */
export default async function validatingPolicies(context: AdmissionContext): Promise<AdmissionPlugin> {
  const bound = await boundPolicies<ValidatingAdmissionPolicy, ValidatingAdmissionPolicyBinding>(
    context,
    'validating',
  );
  const enforcer = lazy(async () => (await import('./enforce.js')).enforcer(context));
  return {
    validate(request) {
      const policies = bound();
      if (policies.length > 0) return enforcer().then((enforce) => enforce(policies, request));
    },
  };
}
