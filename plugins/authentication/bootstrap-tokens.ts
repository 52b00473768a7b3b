// Tokens such as `abcdef.0123456789abcdef`, each of which is a Secret in kube-system.
import { timingSafeEqual } from 'node:crypto';
import type { Secret } from '../../generated/core/v1/types.js';
import type { TokenAuthenticator } from '../../runtime/access.js';
import { keyOf } from '../../runtime/registry/collection.js';
import type { Storage } from '../../runtime/storage/storage.js';
import { storedObject } from '../stored/objects.js';

const SECRETS = { resource: { group: '', plural: 'secrets' }, namespaced: true };
const TOKEN = /^([a-z0-9]{6})\.([a-z0-9]{16})$/;
const GROUP = /^system:bootstrappers:[a-z0-9:-]{0,255}[a-z0-9]$/;
const TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)$/;

const isAhead = (time: string, now: number) => TIME.test(time) && Date.parse(time) > now;

export function bootstrapTokens(storage: Storage, now = Date.now): TokenAuthenticator {
  return async (token) => {
    const [, id, sent] = TOKEN.exec(token) ?? [];
    if (!id || !sent) return undefined;
    const record = await storage.get(
      keyOf(SECRETS, { namespace: 'kube-system', name: `bootstrap-token-${id}` }),
    );
    if (!record) return undefined;
    const { type, metadata, data } = storedObject<Secret>(record);
    const bytesOf = (key: string) => Buffer.from(data?.[key] ?? '', 'base64');
    const textOf = (key: string) => bytesOf(key).toString();
    const [secret, expiration, extraGroups] = [
      bytesOf('token-secret'),
      textOf('expiration'),
      textOf('auth-extra-groups'),
    ];
    const groups = extraGroups ? extraGroups.split(',') : [];
    const isGood =
      type === 'bootstrap.kubernetes.io/token' &&
      !metadata.deletionTimestamp &&
      secret.length === sent.length &&
      timingSafeEqual(secret, Buffer.from(sent)) &&
      textOf('token-id') === id &&
      textOf('usage-bootstrap-authentication') === 'true' &&
      (expiration === '' || isAhead(expiration, now())) &&
      groups.every((group) => GROUP.test(group));
    return isGood
      ? {
          user: {
            name: `system:bootstrap:${id}`,
            groups: [...new Set(['system:bootstrappers', ...groups])].sort(),
          },
        }
      : undefined;
  };
}
