import { X509Certificate } from 'node:crypto';
import { UserError } from '../../runtime/errors/user-error.js';
import { certificatesIn } from '../credentials/pem.js';
import { readFlagFile } from '../flag-file.js';
import type { ServerConfig } from '../options.js';

function parseAuthorities(pem: string): X509Certificate[] {
  const blocks = certificatesIn(pem).split(/(?=-----BEGIN)/);
  try {
    return blocks.map((block) => new X509Certificate(block));
  } catch {
    throw new UserError('it must hold PEM certificates, none of them damaged');
  }
}

const read = (flag: string, file: string | undefined) =>
  file ? readFlagFile(flag, file, parseAuthorities) : [];

/** Those who vouch for users, and those who vouch for front proxies. */
export function clientAuthoritiesOf({ clientCaFile, requestheaderClientCaFile }: ServerConfig) {
  return {
    users: read('--client-ca-file', clientCaFile),
    proxies: read('--requestheader-client-ca-file', requestheaderClientCaFile),
  };
}
