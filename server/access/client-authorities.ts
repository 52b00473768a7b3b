import { X509Certificate } from 'node:crypto';
import { UserError } from '../../runtime/errors/user-error.js';
import { certificatesIn } from '../credentials/pem.js';
import { readFlagFile } from '../flags/file.js';
import type { ServerConfig } from '../options.js';

function parseAuthorities(pem: string): X509Certificate[] {
  const blocks = certificatesIn(pem).split(/(?=-----BEGIN)/);
  try {
    return blocks.map((block) => new X509Certificate(block));
  } catch {
    throw new UserError('it must hold PEM certificates, none of them damaged');
  }
}

export const readAuthorities = (flag: string, file: string | undefined) =>
  file ? readFlagFile(flag, file, parseAuthorities) : [];

/** Whether a certificate that leads to `authority` can also be led to `other`. */
const leadsTo = (authority: X509Certificate, other: X509Certificate) =>
  authority.publicKey.equals(other.publicKey) || authority.verify(other.publicKey);

/** Those who vouch for users, and those who vouch for front proxies. No user may pass for a proxy. */
export function clientAuthoritiesOf(config: ServerConfig) {
  const users = readAuthorities('--client-ca-file', config.clientCaFile);
  const proxies = readAuthorities('--requestheader-client-ca-file', config.requestheaderClientCaFile);
  const overlap = users.some((user) => proxies.some((proxy) => leadsTo(user, proxy)));
  if (overlap && !config.requestheaderAllowedNames?.length) {
    throw new UserError(
      '--requestheader-client-ca-file and --client-ca-file contain overlapping certificates; --requestheader-allowed-names must name the proxy, or any user could claim to be any other',
    );
  }
  return { users, proxies };
}
