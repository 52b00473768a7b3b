// A data folder's credentials travel in a backup as the records that replicas keep them in.
import type { BackedUp } from '../../plugins/backup/format.js';
import { CREDENTIAL_KEYS, CREDENTIALS } from '../../plugins/replicas/credential-keys.js';
import { UserError } from '../../runtime/errors/user-error.js';
import { decrypt, encrypt, Undecryptable, type Keyring } from '../../runtime/storage/encryption/keyring.js';
import type { Keychain } from './keychain.js';

/** The files of each credential. The serving certificate is not among them: it is made anew. */
const FILES = new Map([
  ['admin-token', ['admin.token']],
  ['ca', ['ca.key', 'ca.crt']],
  ['front-proxy-ca', ['front-proxy-ca.key', 'front-proxy-ca.crt']],
  ['service-account-key', ['service-account.key']],
]);

export function credentialRecords(keychain: Keychain, keyring: Keyring): BackedUp[] {
  const { group, kind } = CREDENTIALS;
  return [...FILES].flatMap(([name, names]) => {
    const files = Object.fromEntries(names.map((file) => [file, keychain.read(file)]));
    if (Object.values(files).includes(undefined)) return [];
    const key = CREDENTIAL_KEYS + name;
    const plain = Buffer.from(JSON.stringify({ apiVersion: `${group}/v1`, kind, metadata: { name }, files }));
    return { key, value: encrypt(keyring(key), key, plain), fingerprint: '' };
  });
}

/** The names and texts of a record's files. Only known names are given, so that a backup cannot choose a path. */
export function credentialFiles({ key, value }: BackedUp, keyring: Keyring): [string, string][] {
  try {
    // Plaintext is welcome whatever the providers are, as it goes into a plain file.
    const plain = decrypt([...keyring(key), 'identity'], key, value).value;
    // Only the server writes these records.
    const { files } = JSON.parse(plain.toString()) as { files: Record<string, string> };
    const known = FILES.get(key.slice(CREDENTIAL_KEYS.length));
    return Object.entries(files).filter(([name]) => known?.includes(name));
  } catch (error) {
    throw error instanceof Undecryptable ? new UserError(`cannot restore ${key}: ${error.why}`) : error;
  }
}
