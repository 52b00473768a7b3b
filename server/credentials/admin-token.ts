import { randomBytes } from 'node:crypto';
import type { Keychain } from './keychain.js';

const file = 'admin.token';

/** The administrator's bearer token, made on the first start. */
export function loadAdminToken(keychain: Keychain): string {
  const kept = keychain.read(file)?.trim();
  if (kept === undefined) {
    const token = randomBytes(32).toString('base64url');
    keychain.write(file, `${token}\n`);
    return token;
  }
  if (/^[\w.~+/=-]{32,1024}$/.test(kept)) return kept;
  throw keychain.refuse(file, 'is damaged', 'restore it, or delete it to get a new token');
}
