// `serviceaccounts/token`.
import { field, type ActionContext } from 'kindsmith/hooks';
import { nodes, pods, secrets } from '../../generated/core/v1/client.js';
import type { ServiceAccount, ServiceAccountTokenRequest } from '../../generated/core/v1/types.js';
import type { BoundObjectReference } from '../../generated/definitions/io.k8s.api.authentication.v1/types.js';
import { badRequest, conflict, invalid } from '../../runtime/errors/status-error.js';
import { timestamp, type Resource } from '../../runtime/meta/types.js';

type TokenContext = ActionContext<ServiceAccount, ServiceAccountTokenRequest>;

const KIND = { group: 'authentication.k8s.io', kind: 'TokenRequest' };
const HOUR = 3600;
const YEAR = 365 * 24 * HOUR;
/** The lifetime by which a token that is mounted into a pod is known. */
const MOUNTED_SECONDS = HOUR + 7;

function lifetimeOf({ request, settings, warn }: TokenContext): number {
  const asked = request.spec?.expirationSeconds ?? HOUR;
  if (asked < 600 || asked > 2 ** 32) {
    const bound = asked < 600 ? 'less than 10 minutes' : 'larger than 2^32 seconds';
    const cause = field.invalid('spec.expirationSeconds', asked, `may not specify a duration ${bound}`);
    throw invalid(KIND, '', [cause]);
  }
  const { maxSeconds } = settings.tokenIssuer;
  if (asked <= maxSeconds) return Number(asked);
  warn(`requested expiration of ${asked} seconds shortened to ${maxSeconds} seconds`);
  return maxSeconds;
}

async function bindingsOf(target: BoundObjectReference, context: TokenContext) {
  const { client, name: account } = context;
  const { apiVersion = '', kind = '', name = '' } = target;
  const groupVersion = apiVersion.includes('/') ? apiVersion : `/${apiVersion}`;
  if (!groupVersion.startsWith('/') || !['Pod', 'Secret', 'Node'].includes(kind))
    throw badRequest(`cannot bind token to object of type ${groupVersion}, Kind=${kind}`);
  if (!name) throw badRequest('Name parameter required.');

  function identify({ metadata: { uid } }: Resource) {
    if (!target.uid || target.uid === uid) return { name, uid };
    const why = `the UID in the bound object reference (${target.uid}) does not match the UID in record. The object might have been deleted and then recreated`;
    throw conflict({ group: '', plural: kind }, name, why);
  }

  if (kind === 'Secret') return { secret: identify(await secrets(client).get(name)) };
  if (kind === 'Node') return { node: identify(await nodes(client).get(name)) };
  const pod = await pods(client).get(name);
  const { serviceAccountName, nodeName } = pod.spec ?? {};
  if (serviceAccountName !== account) {
    throw badRequest(
      `cannot bind token for serviceaccount "${account}" to pod running with different serviceaccount name.`,
    );
  }
  if (!nodeName) return { pod: identify(pod) };
  return {
    node: { name: nodeName, uid: (await nodes(client).find(nodeName))?.metadata.uid },
    pod: identify(pod),
  };
}

export async function token(
  account: ServiceAccount,
  context: TokenContext,
): Promise<ServiceAccountTokenRequest> {
  const { request, namespace, name, settings, now } = context;
  const { tokenIssuer: issuer } = settings;
  const { uid } = account.metadata;
  const expected = request.metadata?.uid;
  if (expected && expected !== uid) {
    const why = `the UID in the token request (${expected}) does not match the UID of the service account (${uid})`;
    throw conflict({ group: KIND.group, plural: KIND.kind }, name, why);
  }
  const seconds = lifetimeOf(context);
  const { audiences, boundObjectRef } = request.spec ?? {};
  const aud = audiences?.length ? audiences : [...issuer.audiences];
  const bindings = boundObjectRef && (await bindingsOf(boundObjectRef, context));

  const iat = Math.floor(now() / 1000);
  const isMounted =
    bindings?.pod && seconds === MOUNTED_SECONDS && aud.every((each) => issuer.audiences.includes(each));
  const warnafter = isMounted && issuer.extendsExpiry ? iat + seconds : undefined;
  const signed = await issuer.sign(
    { namespace, ...bindings, serviceaccount: { name, uid }, warnafter },
    { aud, iat, exp: iat + (warnafter ? YEAR : seconds) },
  );
  return {
    metadata: { ...request.metadata, uid, creationTimestamp: timestamp(iat * 1000) },
    spec: { audiences: aud, expirationSeconds: seconds, boundObjectRef },
    status: { token: signed, expirationTimestamp: timestamp((iat + seconds) * 1000) },
  };
}
