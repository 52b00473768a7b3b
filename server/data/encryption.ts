import { UserError } from '../../runtime/errors/user-error.js';
import { PLAIN, type Keyring } from '../../runtime/storage/encryption/keyring.js';
import { readFlagFile } from '../flags/file.js';
import type { ServerConfig } from '../options.js';
import type { Defer } from '../shutdown.js';
import { errorReason } from '../../runtime/errors/system-error.js';

const FLAG = '--encryption-provider-config';
const RELOAD_INTERVAL_MS = 1000;

/** The keys that the flags give. If the file is to be reloaded, they follow it until the deferred step runs. */
export async function openKeyring(config: ServerConfig, defer: Defer): Promise<Keyring> {
  const { encryptionProviderConfig: file, encryptionProviderConfigAutomaticReload: reloads, logger } = config;
  if (file === undefined) {
    if (reloads) throw new UserError(`${FLAG}-automatic-reload must be set with ${FLAG}`);
    return () => PLAIN;
  }
  const { parseEncryptionConfig } = await import('../config-files/encryption.js');
  const read = (last?: { text: string; keyring: Keyring }) =>
    readFlagFile(FLAG, file, (text) =>
      text === last?.text ? last : { text, keyring: parseEncryptionConfig(text) },
    );
  let current = read();
  if (!reloads) return current.keyring;

  let lastFault: string | undefined;
  const timer = setInterval(() => {
    try {
      const last = current;
      current = read(last);
      lastFault = undefined;
      if (current !== last) logger.info('reloaded the encryption configuration', { file });
    } catch (error) {
      const fault = errorReason(error);
      if (fault !== lastFault) logger.error('kept the former encryption configuration', { fault });
      lastFault = fault;
    }
  }, RELOAD_INTERVAL_MS).unref();
  defer(() => clearInterval(timer));
  return (key) => current.keyring(key);
}
