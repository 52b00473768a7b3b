// Replicas must accept each other's tokens and certificates, so they keep what they generate in the store that they share.
import { CREDENTIAL_KEYS, CREDENTIALS } from '../../plugins/replicas/credential-keys.js';
import { UserError } from '../../runtime/errors/user-error.js';
import type { Storage } from '../../runtime/storage/storage.js';
import type { ServerConfig } from '../options.js';
import { loadAdminToken } from './admin-token.js';
import type { Keychain } from './keychain.js';
import { loadAuthority } from './own-certificate.js';
import { loadSigningKey } from './signing-key.js';

type Files = Record<string, string>;
type Load = (keychain: Keychain) => unknown;
type Given = Pick<ServerConfig, 'givenCertificate' | 'givenProxyClient' | 'serviceAccountSigningKeyFile'>;

/** By name, how to get each credential that no flag has given. */
function neededBy(given: Given): Map<string, Load> {
  const needed = new Map<string, Load>([['admin-token', loadAdminToken]]);
  if (!given.givenCertificate) needed.set('ca', (keychain) => loadAuthority(keychain, 'ca'));
  if (!given.givenProxyClient)
    needed.set('front-proxy-ca', (keychain) => loadAuthority(keychain, 'front-proxy-ca'));
  if (!given.serviceAccountSigningKeyFile)
    needed.set('service-account-key', (keychain) => loadSigningKey(keychain, undefined)());
  return needed;
}

/** The files of one credential: the data folder's if it has them, so that a move from lmdb keeps them, or else new ones. */
async function propose(local: Keychain, load: Load): Promise<Files> {
  const files: Files = {};
  await load({
    ...local,
    read(name) {
      const text = local.read(name);
      if (text !== undefined) files[name] = text;
      return text;
    },
    write: (name, text) => void (files[name] = text),
  });
  return files;
}

/** The first writer wins. A certificate and its key are one record, so they cannot come from two replicas. */
async function agreeOn(storage: Storage, name: string, make: () => Promise<Files>): Promise<Files> {
  const key = CREDENTIAL_KEYS + name;
  let kept: Buffer | undefined;
  await storage.guaranteedUpdate(key, async (record) => {
    kept = record?.value;
    if (kept) return 'keep';
    const { group, kind } = CREDENTIALS;
    const object = { apiVersion: `${group}/v1`, kind, metadata: { name }, files: await make() };
    kept = Buffer.from(JSON.stringify(object));
    return { value: kept, fingerprint: '' };
  });
  // Only the lines above write these keys.
  return (JSON.parse(String(kept)) as { files: Files }).files;
}

/** What belongs to one replica, which is its serving certificate, stays in `local`. */
export async function shareKeychain(storage: Storage, local: Keychain, given: Given): Promise<Keychain> {
  const shared = new Map<string, { text: string; key: string }>();
  await Promise.all(
    [...neededBy(given)].map(async ([name, load]) => {
      const files = await agreeOn(storage, name, () => propose(local, load));
      for (const [file, text] of Object.entries(files))
        shared.set(file, { text, key: CREDENTIAL_KEYS + name });
    }),
  );
  return {
    read: (name) => shared.get(name)?.text ?? local.read(name),
    write: local.write,
    refuse(name, fault, advice) {
      const key = shared.get(name)?.key;
      if (!key) return local.refuse(name, fault, advice);
      return new UserError(
        `${name} in etcd ${fault}; delete the key that ends in ${key}, and restart every replica`,
      );
    },
  };
}
