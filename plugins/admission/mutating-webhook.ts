import type { AdmissionPlugin } from '../../runtime/admission.js';
import type { AdmissionContext } from './plugin.js';
import { webhookStep } from './webhooks/step.js';

export { credentialsIn as checkConfig } from './webhooks/step.js';

export default async function mutatingWebhook(context: AdmissionContext): Promise<AdmissionPlugin> {
  const load = () => import('./webhooks/mutation.js');
  return { mutate: await webhookStep(context, 'mutatingwebhookconfigurations', load) };
}
