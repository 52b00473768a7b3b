// X.509 certificates (RFC 5280) with ECDSA P-256 keys. A library for this takes longer to load than a server to start.
import { createHash, generateKeyPair, randomBytes, sign, X509Certificate } from 'node:crypto';
import { promisify } from 'node:util';
import { parseIp } from '../../runtime/values/ip.js';
import * as der from './der.js';
import type { KeyPair } from './pem.js';

const OIDS = {
  commonName: '2.5.4.3',
  subjectKeyIdentifier: '2.5.29.14',
  keyUsage: '2.5.29.15',
  subjectAltName: '2.5.29.17',
  basicConstraints: '2.5.29.19',
  authorityKeyIdentifier: '2.5.29.35',
  extendedKeyUsage: '2.5.29.37',
  serverAuth: '1.3.6.1.5.5.7.3.1',
  clientAuth: '1.3.6.1.5.5.7.3.2',
  ecdsaWithSha256: '1.2.840.10045.4.3.2',
};
const VERSION_3 = der.explicit(0, der.integer(2));
const DIGITAL_SIGNATURE = der.bitString(Buffer.of(0x80), 7);
const KEY_CERT_SIGN = der.bitString(Buffer.of(0x04), 2);
const DAY = 86_400_000;

type Named = keyof typeof OIDS;

const oid = (name: Named) => der.objectId(OIDS[name]);
const extension = (name: Named, value: Buffer) => der.sequence(oid(name), der.octetString(value));
const critical = (name: Named, value: Buffer) => der.sequence(oid(name), der.TRUE, der.octetString(value));
const nameOf = (name: string) =>
  der.sequence(der.setOf(der.sequence(oid('commonName'), der.utf8String(name))));

/** The hash of a public key's bits. */
function keyIdentifier(publicKey: Buffer): Buffer {
  const bits = der.contentsOf(der.memberOf(publicKey, 1)).subarray(1);
  return createHash('sha1').update(bits).digest();
}

const generateKeys = () =>
  promisify(generateKeyPair)('ec', {
    namedCurve: 'P-256',
    publicKeyEncoding: { type: 'spki', format: 'der' },
    privateKeyEncoding: { type: 'pkcs8', format: 'pem' },
  });

interface Claims {
  readonly issuer: Buffer;
  readonly subject: Buffer;
  readonly publicKey: Buffer;
  readonly days: number;
  readonly extensions: readonly Buffer[];
}

function certify({ issuer, subject, publicKey, days, extensions }: Claims, issuerKey: string): string {
  const algorithm = der.sequence(oid('ecdsaWithSha256'));
  const body = der.sequence(
    VERSION_3,
    // The first byte keeps the serial number positive and free of padding.
    der.integer(1, ...randomBytes(16)),
    algorithm,
    issuer,
    // It starts a day early, for clients whose clocks are behind.
    der.sequence(der.time(new Date(Date.now() - DAY)), der.time(new Date(Date.now() + days * DAY))),
    subject,
    publicKey,
    der.explicit(3, der.sequence(...extensions)),
  );
  const certificate = der.sequence(body, algorithm, der.bitString(sign('sha256', body, issuerKey)));
  const lines = certificate.toString('base64').replace(/.{1,64}/g, '$&\n');
  return `-----BEGIN CERTIFICATE-----\n${lines}-----END CERTIFICATE-----\n`;
}

export async function issueAuthority(name = 'kindsmith-ca'): Promise<KeyPair> {
  const { publicKey, privateKey: key } = await generateKeys();
  const extensions = [
    critical('basicConstraints', der.sequence(der.TRUE, der.integer(0))),
    critical('keyUsage', KEY_CERT_SIGN),
    extension('subjectKeyIdentifier', der.octetString(keyIdentifier(publicKey))),
  ];
  const subject = nameOf(name);
  return { cert: certify({ issuer: subject, subject, publicKey, days: 3650, extensions }, key), key };
}

/** An authority's name and public key, byte for byte, since clients compare them so. */
function identityOf(authority: KeyPair): { name: Buffer; publicKey: Buffer } {
  const body = der.memberOf(new X509Certificate(authority.cert).raw, 0);
  // A certificate of version 1 does not state its version.
  const subject = der.memberOf(body, 0).equals(VERSION_3) ? 5 : 4;
  return { name: der.memberOf(body, subject), publicKey: der.memberOf(body, subject + 1) };
}

async function issue(authority: KeyPair, name: string, uses: readonly Buffer[]): Promise<KeyPair> {
  const { publicKey, privateKey: key } = await generateKeys();
  const issuer = identityOf(authority);
  const extensions = [
    critical('basicConstraints', der.sequence()),
    critical('keyUsage', DIGITAL_SIGNATURE),
    ...uses,
    extension('authorityKeyIdentifier', der.sequence(der.implicit(0, keyIdentifier(issuer.publicKey)))),
  ];
  // Apple's systems refuse more than 825 days.
  const claims = { issuer: issuer.name, subject: nameOf(name), publicKey, days: 730, extensions };
  return { cert: certify(claims, authority.key), key };
}

/** An IP address, without its zone, or else a DNS name. */
function alternativeName(host: string): Buffer {
  const ip = parseIp(host.replace(/%.*/, ''));
  if (!ip) return der.implicit(2, Buffer.from(host));
  return der.implicit(7, Buffer.from(ip.bits.toString(16).padStart(ip.width / 4, '0'), 'hex'));
}

/** A certificate for localhost and the given names and IP addresses. */
export function issueServing(authority: KeyPair, hosts: readonly string[]): Promise<KeyPair> {
  return issue(authority, 'kindsmith', [
    extension('extendedKeyUsage', der.sequence(oid('serverAuth'))),
    extension('subjectAltName', der.sequence(...['localhost', ...hosts].map(alternativeName))),
  ]);
}

export function issueClient(authority: KeyPair, name: string): Promise<KeyPair> {
  return issue(authority, name, [extension('extendedKeyUsage', der.sequence(oid('clientAuth')))]);
}
