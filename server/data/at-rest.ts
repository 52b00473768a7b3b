import { CREDENTIAL_KEYS } from '../../plugins/replicas/credential-keys.js';
import type { AtRest } from '../../plugins/backup/paths.js';
import { UserError } from '../../runtime/errors/user-error.js';
import { encrypted } from '../../runtime/storage/encryption/encrypted.js';
import { Undecryptable } from '../../runtime/storage/encryption/keyring.js';
import type { Storage } from '../../runtime/storage/storage.js';
import { openKeychain } from '../credentials/keychain.js';
import { credentialRecords } from '../credentials/records.js';
import { openKeyring } from './encryption.js';
import type { ServerConfig } from '../options.js';
import { openStorage } from './storage.js';
import type { Defer } from '../shutdown.js';
import { unfinishedRestore } from './unfinished-restore.js';

/**
 * Opens the store for serving. It is always read through the keyring, so that what was once encrypted is
 * never taken for an object.
 */
export async function openData(
  config: ServerConfig,
  defer: Defer,
): Promise<{ storage: Storage; atRest: AtRest }> {
  const keyring = await openKeyring(config, defer);
  const stored = await openStorage(config, defer);
  const refusal = await unfinishedRestore(stored, config);
  if (refusal) throw refusal;
  const storage = encrypted(stored, keyring);
  // No start gets far without the credentials, so this is told as a fault of the options.
  await storage.list(CREDENTIAL_KEYS, { revision: await storage.revision() }).catch((error: unknown) => {
    throw error instanceof Undecryptable
      ? new UserError(`cannot read the server's credentials: ${error.why}`)
      : error;
  });
  const keychain = openKeychain(config.etcd ? undefined : config.dataDir);
  return { storage, atRest: { storage: stored, credentials: () => credentialRecords(keychain, keyring) } };
}
