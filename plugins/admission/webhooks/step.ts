import type { MutatingWebhookConfiguration } from '../../../generated/admissionregistration.k8s.io/v1/types.js';
import type { AdmissionRequest } from '../../../runtime/admission.js';
import type { Resource } from '../../../runtime/meta/types.js';
import type { Awaitable } from '../../../runtime/values/json.js';
import { lazy } from '../../../runtime/values/lazy.js';
import { isExemptFromWebhooks } from '../matching/exempt.js';
import { mirror } from '../../stored/mirror.js';
import type { AdmissionContext } from '../plugin.js';
import type { Caller } from './caller.js';

/** Of either kind: a validating webhook is a mutating one less its `reinvocationPolicy`. */
export type Configuration = Resource & Pick<MutatingWebhookConfiguration, 'webhooks'>;

type Dispatch = (
  request: AdmissionRequest,
  configurations: readonly Configuration[],
  caller: Caller,
) => Promise<void>;

/** A step that loads the code that calls webhooks only once there is a configuration. */
export async function webhookStep(
  context: AdmissionContext,
  plural: string,
  load: () => Promise<{ dispatch: Dispatch }>,
): Promise<(request: AdmissionRequest) => Awaitable<void>> {
  const credentials = await credentialsIn(context.config);
  const stored = await mirror<Configuration>(context, { group: 'admissionregistration.k8s.io', plural });
  const loaded = lazy(async () => {
    const [{ dispatch }, { Caller }] = await Promise.all([load(), import('./caller.js')]);
    return { dispatch, caller: new Caller(context, credentials) };
  });
  return (request) => {
    const configurations = stored();
    if (configurations.length === 0 || isExemptFromWebhooks(request.resource)) return;
    return loaded().then(({ dispatch, caller }) => dispatch(request, configurations, caller));
  };
}

export async function credentialsIn(config: AdmissionContext['config']) {
  return config && (await import('./credentials.js')).readCredentials(config);
}
