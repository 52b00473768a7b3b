import type { AdmissionPlugin } from '../../../runtime/admission.js';
import { forbidden, qualify } from '../../../runtime/errors/status-error.js';
import { quote } from '../../../runtime/values/quote.js';
import type { AdmissionContext } from '../plugin.js';
import { nodeRule } from './nodes.js';
import { claimRule, csiNodeRule, leaseRule, signingRequestRule, sliceRule } from './own-objects.js';
import { podRule } from './pods.js';
import type { Rule } from './rule.js';
import { tokenRule } from './tokens.js';

const PREFIX = 'system:node:';

/** Any other resource is left to the authorizers. */
const RULES = new Map<string, Rule>([
  ['nodes', nodeRule],
  ['pods', podRule],
  ['persistentvolumeclaims', claimRule],
  ['serviceaccounts', tokenRule],
  ['leases.coordination.k8s.io', leaseRule],
  ['csinodes.storage.k8s.io', csiNodeRule],
  ['resourceslices.resource.k8s.io', sliceRule],
  ['certificatesigningrequests.certificates.k8s.io', signingRequestRule],
]);

/** Holds a kubelet to its own objects. */
export default function nodeRestriction(context: AdmissionContext): AdmissionPlugin {
  return {
    async mutate(request) {
      const { user, resource, operation, name } = request;
      if (!user.name.startsWith(PREFIX) || !user.groups.includes('system:nodes')) return;
      if (operation === 'CONNECT') return;
      const node = user.name.slice(PREFIX.length);
      const why = node
        ? await RULES.get(qualify(resource.plural, resource.group))?.(node, request, context)
        : `could not determine node from user ${quote(user.name)}`;
      if (why) throw forbidden(resource, name, why);
    },
  };
}
