// The values of `--tls-min-version` and `--tls-cipher-suites`, from Go's names to Node's.
import { list } from './values.js';
import { DEFAULT_CIPHERS, type SecureVersion } from 'node:tls';

const VERSIONS = new Map<string, SecureVersion>([
  ['VersionTLS12', 'TLSv1.2'],
  ['VersionTLS13', 'TLSv1.3'],
]);

const TLS_13_SUITES = ['TLS_AES_128_GCM_SHA256', 'TLS_AES_256_GCM_SHA384', 'TLS_CHACHA20_POLY1305_SHA256'];

const ENCRYPTIONS = [
  ['AES_128_GCM_SHA256', 'AES128-GCM-SHA256'],
  ['AES_256_GCM_SHA384', 'AES256-GCM-SHA384'],
  ['AES_128_CBC_SHA', 'AES128-SHA'],
  ['AES_128_CBC_SHA256', 'AES128-SHA256'],
  ['AES_256_CBC_SHA', 'AES256-SHA'],
];
const CHACHA = [
  ['CHACHA20_POLY1305', 'CHACHA20-POLY1305'],
  ['CHACHA20_POLY1305_SHA256', 'CHACHA20-POLY1305'],
];

const TLS_12_SUITES = new Map<string, string | undefined>([
  ...['ECDSA', 'RSA'].flatMap((key) =>
    [...ENCRYPTIONS, ...CHACHA].map(
      ([go, node]) => [`TLS_ECDHE_${key}_WITH_${go}`, `ECDHE-${key}-${node}`] as const,
    ),
  ),
  ...ENCRYPTIONS.map(([go, node]) => [`TLS_RSA_WITH_${go}`, node] as const),
]);

export const tlsVersion = {
  expected: 'VersionTLS12 or VersionTLS13 (older versions are never served)',
  parse: (text: string) => (VERSIONS.has(text) ? text : undefined),
};

export const cipherSuites = {
  expected: 'a list of AES or ChaCha20 suites, such as TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256',
  parse: (text: string) => {
    const names = list.parse(text);
    return names.every((name) => TLS_12_SUITES.has(name) || TLS_13_SUITES.includes(name)) ? names : undefined;
  },
};

/** Options for a TLS server. As in kube-apiserver, the suites of TLS 1.3 are always on, with AES-128 first. */
export function tlsSettings(flags: {
  tlsMinVersion: string;
  tlsCipherSuites: readonly string[] | undefined;
}) {
  const { tlsMinVersion, tlsCipherSuites = [] } = flags;
  const named = tlsCipherSuites.flatMap((name) => TLS_12_SUITES.get(name) ?? []);
  const usual = DEFAULT_CIPHERS.split(':').filter((name) => !name.startsWith('TLS_'));
  return {
    minVersion: VERSIONS.get(tlsMinVersion),
    ciphers: [...TLS_13_SUITES, ...(tlsCipherSuites.length > 0 ? named : usual)].join(':'),
  };
}
