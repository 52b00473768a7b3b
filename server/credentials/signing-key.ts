import { generateKeyPair } from 'node:crypto';
import { promisify } from 'node:util';
import { parseSigningKey, type SigningKey } from '../../plugins/service-accounts/keys.js';
import { readFlagFile } from '../flags/file.js';
import type { Keychain } from './keychain.js';

const file = 'service-account.key';

function readKept(keychain: Keychain): SigningKey | undefined {
  const pem = keychain.read(file);
  try {
    return pem === undefined ? undefined : parseSigningKey(pem);
  } catch {
    throw keychain.refuse(file, 'is damaged', 'restore it, or delete it to void every token that it signed');
  }
}

async function make(keychain: Keychain): Promise<SigningKey> {
  const { privateKey } = await promisify(generateKeyPair)('rsa', { modulusLength: 2048 });
  const pem = privateKey.export({ type: 'pkcs8', format: 'pem' }).toString();
  keychain.write(file, pem);
  return parseSigningKey(pem);
}

/** The key that signs ServiceAccounts' tokens. The server's own is slow to make, so that waits for its first use. */
export function loadSigningKey(keychain: Keychain, givenFile: string | undefined): () => Promise<SigningKey> {
  const known = givenFile
    ? readFlagFile('--service-account-signing-key-file', givenFile, parseSigningKey)
    : readKept(keychain);
  let key = known && Promise.resolve(known);
  return () =>
    (key ??= make(keychain).catch((error: unknown) => {
      key = undefined;
      throw error;
    }));
}
