import type { AdmissionPlugin } from '../../../runtime/admission.js';
import { lazy } from '../../../runtime/values/lazy.js';
import type { AdmissionContext } from '../plugin.js';
import { readConfiguration } from './configuration.js';
import { reviewNamespace } from './namespaces.js';

/** Holds pods to the Pod Security Standards that their namespace's labels name. */
export default function podSecurity({ storage, config }: AdmissionContext): AdmissionPlugin {
  const configuration = readConfiguration(config);
  // A server writes namespaces as it starts, and needs no check for that.
  const pods = lazy(() => import('./pods.js'));
  return {
    async validate(request) {
      const review = request.resource.plural === 'namespaces' ? reviewNamespace : (await pods()).reviewPod;
      await review(request, storage, configuration);
    },
  };
}

export const checkConfig = readConfiguration;
