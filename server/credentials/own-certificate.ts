import { X509Certificate } from 'node:crypto';
import { isIP } from 'node:net';
import { OWN_PROXY_NAME } from '../../plugins/authentication/extension-config.js';
import { issueAuthority, issueClient, issueServing } from './issue.js';
import type { Keychain } from './keychain.js';
import { certificatesIn, findFault, type KeyPair, type ProxyClient, type ServingCertificate } from './pem.js';

const SERVING_FILE = 'serving.pem';

/** A server can run for this long on the certificate that it starts with. */
const renewBefore = 365 * 86_400_000;

const timeLeft = (certificate: X509Certificate) => Date.parse(certificate.validTo) - Date.now();

export async function loadAuthority(keychain: Keychain, name: string): Promise<KeyPair> {
  const files = { caCert: `${name}.crt`, caKey: `${name}.key` };
  const cert = keychain.read(files.caCert);
  if (cert === undefined) {
    const authority = await issueAuthority(`kindsmith-${name}`);
    // The certificate goes last: a key without one is left over from a start that did not finish.
    keychain.write(files.caKey, authority.key);
    keychain.write(files.caCert, authority.cert);
    return authority;
  }
  const authority = { cert, key: keychain.read(files.caKey) ?? '' };
  const replace = `delete ${files.caCert} to get a new certificate authority`;
  const fault = findFault(authority);
  if (fault === 'cert') throw keychain.refuse(files.caCert, 'is damaged', `restore it, or ${replace}`);
  if (fault) throw keychain.refuse(files.caKey, 'is missing or damaged', `restore it, or ${replace}`);
  const certificate = new X509Certificate(cert);
  if (timeLeft(certificate) <= 0) throw keychain.refuse(files.caCert, 'has expired', replace);
  if (certificate.publicKey.asymmetricKeyDetails?.namedCurve !== 'prime256v1') {
    throw keychain.refuse(files.caCert, 'is not an ECDSA P-256 certificate', replace);
  }
  return authority;
}

function readServing(keychain: Keychain): KeyPair | undefined {
  const pem = keychain.read(SERVING_FILE);
  if (pem === undefined) return undefined;
  const serving = { cert: certificatesIn(pem), key: pem };
  if (findFault(serving)) throw keychain.refuse(SERVING_FILE, 'is damaged', 'delete it to get a new one');
  return serving;
}

function isFit(serving: KeyPair, authority: KeyPair, hosts: readonly string[]): boolean {
  const certificate = new X509Certificate(serving.cert);
  return (
    timeLeft(certificate) > renewBefore &&
    Date.parse(certificate.validFrom) <= Date.now() &&
    hosts.every((host) => (isIP(host) ? certificate.checkIP(host) : certificate.checkHost(host))) &&
    certificate.verify(new X509Certificate(authority.cert).publicKey)
  );
}

/** A certificate for loopback and the given names and addresses, from the server's own authority. Each is made when needed. */
export async function loadOwnCertificate(
  keychain: Keychain,
  ...given: string[]
): Promise<ServingCertificate> {
  const hosts = [...new Set(['127.0.0.1', '::1', ...given])];
  const authority = await loadAuthority(keychain, 'ca');
  let serving = readServing(keychain);
  if (!serving || !isFit(serving, authority, hosts)) {
    serving = await issueServing(authority, hosts);
    keychain.write(SERVING_FILE, serving.cert + serving.key);
  }
  return { ...serving, ca: certificatesIn(authority.cert) };
}

/** What extension servers know this server by. Its authority signs nothing else, and only that is kept. */
export async function issueProxyClient(keychain: Keychain): Promise<ProxyClient> {
  const authority = await loadAuthority(keychain, 'front-proxy-ca');
  const client = await issueClient(authority, OWN_PROXY_NAME);
  return { ...client, authority: certificatesIn(authority.cert) };
}
