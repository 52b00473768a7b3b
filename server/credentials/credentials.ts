import type { Storage } from '../../runtime/storage/storage.js';
import { lazy } from '../../runtime/values/lazy.js';
import { advertisedHosts } from '../assembly/advertise.js';
import type { ServerConfig } from '../options.js';
import { loadAdminToken } from './admin-token.js';
import { openKeychain } from './keychain.js';
import { issueProxyClient, loadOwnCertificate } from './own-certificate.js';
import { loadSigningKey } from './signing-key.js';

/** A server's secrets: given, kept from an earlier start, or new. Replicas share theirs through storage. */
export async function loadCredentials(config: ServerConfig, storage: Storage, address: string) {
  const own = openKeychain(config.dataDir);
  const keychain = storage.catchUp
    ? await (await import('./shared-keychain.js')).shareKeychain(storage, own, config)
    : own;
  return {
    adminToken: loadAdminToken(keychain),
    certificate:
      config.givenCertificate ?? (await loadOwnCertificate(keychain, address, ...advertisedHosts(config))),
    proxyClient: lazy(async () => config.givenProxyClient ?? issueProxyClient(keychain)),
    signingKey: loadSigningKey(keychain, config.serviceAccountSigningKeyFile),
  };
}
