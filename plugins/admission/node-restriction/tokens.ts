import type { PersistentVolume, PersistentVolumeClaim, Pod } from '../../../generated/core/v1/types.js';
import type { TokenRequest } from '../../../generated/definitions/io.k8s.api.authentication.v1/types.js';
import type { Volume } from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import type { CSIDriver } from '../../../generated/storage.k8s.io/v1/types.js';
import type { Resource } from '../../../runtime/meta/types.js';
import { quote } from '../../../runtime/values/quote.js';
import type { AdmissionContext } from '../plugin.js';
import { find, get, objectsOf, type Rule } from './rule.js';

const CLAIMS = { group: '', plural: 'persistentvolumeclaims' };
const VOLUMES = { group: '', plural: 'persistentvolumes' };
const DRIVERS = { group: 'storage.k8s.io', plural: 'csidrivers' };

async function driverOf(
  context: AdmissionContext,
  { metadata }: Pod,
  volume: Volume,
): Promise<string | undefined> {
  const claimName = volume.ephemeral
    ? `${metadata.name}-${volume.name}`
    : volume.persistentVolumeClaim?.claimName;
  if (!claimName) return volume.csi?.driver;
  const claim = await find<PersistentVolumeClaim>(context, CLAIMS, metadata.namespace ?? '', claimName);
  const name = claim?.spec?.volumeName;
  return name && (await find<PersistentVolume>(context, VOLUMES, '', name))?.spec?.csi?.driver;
}

/** Whether a volume of the pod, or the CSI driver behind one, asks for a token with this audience. */
async function usesAudience(context: AdmissionContext, pod: Pod, audience: string): Promise<boolean> {
  for (const volume of pod.spec?.volumes ?? []) {
    const name = await driverOf(context, pod, volume);
    const driver = name ? await find<CSIDriver>(context, DRIVERS, '', name) : undefined;
    const projected = (volume.projected?.sources ?? []).flatMap(
      ({ serviceAccountToken }) => serviceAccountToken ?? [],
    );
    if (
      [...projected, ...(driver?.spec?.tokenRequests ?? [])].some(
        (token) => (token.audience ?? '') === audience,
      )
    )
      return true;
  }
  return false;
}

export const tokenRule: Rule = async (node, request, context) => {
  if (request.subresource !== 'token') return undefined;
  const { user, namespace, name } = request;
  const { boundObjectRef: bound, audiences } = objectsOf<Resource & TokenRequest>(request).object?.spec ?? {};
  if (bound?.apiVersion !== 'v1' || bound.kind !== 'Pod' || !bound.name)
    return 'node requested token not bound to a pod';
  if (!bound.uid) return 'node requested token with a pod binding without a uid';
  const pod = await get<Pod>(context, 'pod', namespace, bound.name);
  if (pod.metadata.uid !== bound.uid)
    return `the UID in the bound object reference (${bound.uid}) does not match the UID in record. The object might have been deleted and then recreated`;
  if (pod.spec?.nodeName !== node) return 'node requested token bound to a pod scheduled on a different node';

  const [audience = '', ...others] = audiences ?? [];
  if (others.length > 0) return 'node may only request 0 or 1 audiences';
  if (await usesAudience(context, pod, audience)) return undefined;
  const resource = { group: '', version: 'v1', plural: audience, subresource: '', namespace, name };
  const { decision } = await context.authorize({
    user,
    verb: 'request-serviceaccounts-token-audience',
    path: '',
    resource,
  });
  if (decision === 'allow') return undefined;
  return `audience ${quote(audience)} not found in pod spec volume, ${user.name} is not authorized to request tokens for this audience`;
};
