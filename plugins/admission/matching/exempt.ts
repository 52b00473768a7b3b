// What no webhook or policy sees, so that a broken one can always be removed.
import type { GroupResource } from '../../../runtime/errors/status-error.js';

const CONFIGURATION = 'admissionregistration.k8s.io';
const REVIEWS = ['authentication.k8s.io', 'authorization.k8s.io'];

export const isExemptFromWebhooks = ({ group }: GroupResource): boolean => group === CONFIGURATION;

export function isExemptFromPolicies({ group, plural }: GroupResource): boolean {
  return group === CONFIGURATION ? !plural.endsWith('webhookconfigurations') : REVIEWS.includes(group);
}
