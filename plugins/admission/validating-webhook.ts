import type { AdmissionPlugin } from '../../runtime/admission.js';
import type { AdmissionContext } from './plugin.js';
import { webhookStep } from './webhooks/step.js';

export { credentialsIn as checkConfig } from './webhooks/step.js';

export default async function validatingWebhook(context: AdmissionContext): Promise<AdmissionPlugin> {
  const load = () => import('./webhooks/validation.js');
  return { validate: await webhookStep(context, 'validatingwebhookconfigurations', load) };
}
