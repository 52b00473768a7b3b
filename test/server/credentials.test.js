import { X509Certificate } from 'node:crypto';
import { readdirSync, rmSync, statSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { loadAdminToken } from '../../server/credentials/admin-token.js';
import { openKeychain } from '../../server/credentials/keychain.js';
import { loadOwnCertificate } from '../../server/credentials/own-certificate.js';
import { testProject } from '../support/project.js';

async function load({ root }, address = '127.0.0.1') {
  const keychain = openKeychain(root);
  const { cert, ca } = await loadOwnCertificate(keychain, address);
  return { token: loadAdminToken(keychain), cert, ca };
}

function skipDays(days) {
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + days * 86_400_000 });
  onTestFinished(() => vi.useRealTimers());
}

test('credentials are made once, and only their owner can read them', async () => {
  const folder = testProject();
  expect(await load(folder)).toEqual(await load(folder));
  const modes = readdirSync(folder.root).map((file) => [file, statSync(folder.path(file)).mode & 0o777]);
  expect(modes).toEqual(['admin.token', 'ca.crt', 'ca.key', 'serving.pem'].map((file) => [file, 0o600]));
});

test('a new address gets a new certificate from the same authority', async () => {
  const folder = testProject();
  const { ca } = await load(folder);
  const renewed = await load(folder, '2001:db8::7');
  expect(renewed.ca).toBe(ca);
  expect(new X509Certificate(renewed.cert).subjectAltName).toBe(
    'DNS:localhost, IP Address:127.0.0.1, IP Address:0:0:0:0:0:0:0:1, IP Address:2001:DB8:0:0:0:0:0:7',
  );
});

test('a certificate that nears its end is renewed by the same authority', async () => {
  const folder = testProject();
  const first = await load(folder);
  skipDays(700);
  const { ca, cert } = await load(folder);
  expect(ca).toBe(first.ca);
  expect(Date.parse(new X509Certificate(cert).validTo) - Date.now()).toBeGreaterThan(365 * 86_400_000);
});

test('an expired authority is refused, and deleting it starts afresh', async () => {
  const folder = testProject();
  await load(folder);
  skipDays(3651);
  await expect(load(folder)).rejects.toThrow('ca.crt has expired; delete ca.crt');
  vi.useRealTimers();
  rmSync(folder.path('ca.crt'));
  const { ca, cert } = await load(folder);
  expect(new X509Certificate(cert).verify(new X509Certificate(ca).publicKey)).toBe(true);
});

test.each(['admin.token', 'ca.crt', 'ca.key', 'serving.pem'])(
  'a damaged %s is named and kept',
  async (file) => {
    const folder = testProject();
    await load(folder);
    folder.write({ [file]: 'torn' });
    await expect(load(folder)).rejects.toMatchObject({
      name: 'UserError',
      message: expect.stringMatching(new RegExp(`/${file} is .*damaged; .*delete`)),
    });
    expect(folder.read(file)).toBe('torn');
  },
);
