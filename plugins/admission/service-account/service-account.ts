import type { Pod, ServiceAccount } from '../../../generated/core/v1/types.js';
import type { AdmissionPlugin, AdmissionRequest } from '../../../runtime/admission.js';
import { quote } from '../../../runtime/values/quote.js';
import { findStored } from '../find-stored.js';
import type { AdmissionContext } from '../plugin.js';
import { created, refusal, updated } from '../written.js';
import { faultOfMirrorPod, faultOfSecrets } from './secrets.js';
import { mountToken } from './token-volume.js';

const ACCOUNTS = { group: '', plural: 'serviceaccounts' };

const isMirror = ({ metadata }: Pod) => metadata.annotations?.['kubernetes.io/config.mirror'] !== undefined;

/** A pod runs as an account that exists, with that account's token and pull secrets. */
export default function serviceAccount({ storage, flags }: AdmissionContext): AdmissionPlugin {
  const keepsDefault = flags.controllers.includes('serviceaccount-controller');

  async function accountOf(request: AdmissionRequest, name: string | undefined): Promise<ServiceAccount> {
    const { namespace } = request;
    if (!name) throw refusal(request, `no service account specified for pod ${namespace}/${request.name}`);
    const found = await findStored<ServiceAccount>(storage, ACCOUNTS, name, namespace);
    if (found) return found;
    // This is the account that the controller is about to make.
    if (name === 'default' && keepsDefault)
      return { apiVersion: 'v1', kind: 'ServiceAccount', metadata: { name } };
    const why = `error looking up service account ${namespace}/${name}: serviceaccount ${quote(name)} not found`;
    throw refusal(request, why);
  }

  return {
    async mutate(request) {
      const pod = created<Pod>(request);
      if (!pod?.spec || isMirror(pod)) return;
      const { spec } = pod;
      spec.serviceAccount = spec.serviceAccountName ||= 'default';
      const account = await accountOf(request, spec.serviceAccountName);
      if (spec.automountServiceAccountToken ?? account.automountServiceAccountToken ?? true) mountToken(spec);
      if (!spec.imagePullSecrets?.length) spec.imagePullSecrets = account.imagePullSecrets;
    },
    async validate(request) {
      const pod = created<Pod>(request) ?? updated<Pod>(request, 'ephemeralcontainers')[0];
      if (!pod?.spec) return;
      const { ephemeralContainers, serviceAccountName } = pod.spec;
      const judged = request.subresource ? { containers: [], ephemeralContainers } : pod.spec;
      const fault = isMirror(pod)
        ? faultOfMirrorPod(pod, judged)
        : faultOfSecrets(judged, await accountOf(request, serviceAccountName));
      if (fault) throw refusal(request, fault);
    },
  };
}
