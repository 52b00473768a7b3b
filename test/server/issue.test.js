import { X509Certificate } from 'node:crypto';
import { describe, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { issueAuthority, issueClient, issueServing } from '../../server/credentials/issue.js';
import { findFault } from '../../server/credentials/pem.js';
import { succeed } from '../support/commands.js';
import { needs } from '../support/needs.js';
import { testProject } from '../support/project.js';

const authority = await issueAuthority();

test('a certificate matches its key, and is signed by its authority', async () => {
  const pair = await issueClient(authority, 'zoë');
  const [issuer, certificate] = [authority, pair].map(({ cert }) => new X509Certificate(cert));
  expect([findFault(authority), findFault(pair)]).toEqual([undefined, undefined]);
  expect([issuer.ca, certificate.ca]).toEqual([true, false]);
  expect(certificate.subject).toBe('CN=zoë');
  expect(certificate.checkIssued(issuer) && certificate.verify(issuer.publicKey)).toBe(true);
});

test.each([
  ['192.0.2.255', '192.0.2.255'],
  ['::', '0:0:0:0:0:0:0:0'],
  ['::1', '0:0:0:0:0:0:0:1'],
  ['2001:DB8::', '2001:DB8:0:0:0:0:0:0'],
  ['2001:db8::a:0:1', '2001:DB8:0:0:0:A:0:1'],
  ['1:2:3:4:5:6:7:8', '1:2:3:4:5:6:7:8'],
  ['::ffff:192.0.2.1', '0:0:0:0:0:FFFF:C000:201'],
  ['fe80::1%eth0', 'FE80:0:0:0:0:0:0:1'],
])('a serving certificate names the address %s', async (address, shown) => {
  const { cert } = await issueServing(authority, [address]);
  expect(new X509Certificate(cert).subjectAltName).toBe(`DNS:localhost, IP Address:${shown}`);
});

test('a serving certificate holds thousands of names', async () => {
  const hosts = Array.from({ length: 4000 }, (_, index) => `host-${index}.example.com`);
  const { cert } = await issueServing(authority, hosts);
  expect(new X509Certificate(cert).checkHost(hosts.at(-1))).toBe(hosts.at(-1));
});

test('a validity may reach past 2049', async () => {
  vi.setSystemTime('2045-01-02T03:04:05.678Z');
  onTestFinished(() => vi.useRealTimers());
  const { validFrom, validTo } = new X509Certificate((await issueAuthority()).cert);
  expect([validFrom, validTo]).toEqual(['Jan  1 03:04:05 2045 GMT', 'Dec 31 03:04:05 2054 GMT']);
});

describe('openssl', () => {
  beforeEach(needs('openssl'));
  const openssl = (project, line) => succeed('openssl', line.split(' '), { cwd: project.root });

  test('strictly verifies each certificate, for its purpose alone', async () => {
    const project = testProject({
      ca: authority.cert,
      server: (await issueServing(authority, ['::1'])).cert,
      client: (await issueClient(authority, 'me')).cert,
    });
    const verify = (rest) => openssl(project, `verify -x509_strict -check_ss_sig -CAfile ca ${rest}`);
    await verify('-purpose sslserver -verify_ip ::1 server');
    await verify('-purpose sslclient client');
    await expect(verify('-purpose sslserver client')).rejects.toThrow();
    await expect(verify('-purpose sslclient server')).rejects.toThrow();
  });

  test('verifies what is issued under an authority of its own making', async () => {
    const project = testProject({ key: authority.key });
    await openssl(project, 'req -x509 -key key -subj /C=NZ/O=Shop/CN=root -out ca');
    const { cert } = await issueServing({ cert: project.read('ca'), key: authority.key }, []);
    project.write({ server: cert });
    await openssl(project, 'verify -CAfile ca server');
    expect(new X509Certificate(cert).issuer).toBe('C=NZ\nO=Shop\nCN=root');
  });
});
