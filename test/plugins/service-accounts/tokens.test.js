import { generateKeyPairSync } from 'node:crypto';
import { createLocalJWKSet, decodeJwt, jwtVerify, SignJWT, UnsecuredJWT } from 'jose';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { makeProject } from '../../support/project.js';
import { accountServer, HOME, ISSUER } from './accounts.js';

const newKey = (namedCurve = 'P-256') => generateKeyPairSync('ec', { namedCurve });
const [current, former] = [newKey(), newKey('P-384')];
const FORMER_ISSUER = 'https://former.example.com';
const NODES = '/api/v1/nodes';
const publicPem = ({ publicKey }) => publicKey.export({ type: 'spki', format: 'pem' });

let folder, server, robot;
beforeAll(async () => {
  folder = makeProject({
    'current.key': current.privateKey.export({ type: 'sec1', format: 'pem' }),
    'both.pub': publicPem(current) + publicPem(former),
  });
  server = await accountServer({
    kubernetes: true,
    controllers: 'none',
    serviceAccountIssuer: [ISSUER, FORMER_ISSUER],
    serviceAccountSigningKeyFile: folder.path('current.key'),
    serviceAccountKeyFile: folder.path('both.pub'),
    serviceAccountMaxTokenExpiration: '1000h',
  });
  robot = await server.create(`${HOME}/serviceaccounts`, 'robot');
});
afterAll(() => server.close().finally(folder.remove));

const seconds = () => Math.floor(Date.now() / 1000);
const sign = (claims, key = current.privateKey, header = { alg: 'ES256' }) =>
  new SignJWT(claims).setProtectedHeader(header).sign(key);
const claims = (changes) => ({
  iss: ISSUER,
  aud: [ISSUER],
  exp: seconds() + 600,
  'kubernetes.io': { namespace: 'default', serviceaccount: robot },
  ...changes,
});
const boundTo = (kind, name) => ({ boundObjectRef: { apiVersion: 'v1', kind, name } });
const podOn = (nodeName) => ({
  spec: { nodeName, serviceAccountName: 'robot', containers: [{ name: 'app', image: 'app' }] },
});

async function expectRefused(token, reason) {
  const error = reason ? `[invalid bearer token, ${reason}]` : 'invalid bearer token';
  expect(await server.review(token)).toEqual({ user: {}, error });
  expect((await server.whoAmI(token)).status).toBe(401);
}

test.each([
  ['has expired', () => sign(claims({ exp: seconds() - 90 })), 'service account token has expired'],
  ['is early', () => sign(claims({ nbf: seconds() + 600 })), 'service account token is not valid yet'],
  [
    'is from the future',
    () => sign(claims({ iat: seconds() + 600 })),
    'service account token is issued in the future',
  ],
  [
    'is for another audience',
    () => sign(claims({ aud: 'vault' })),
    `token audiences ["vault"] is invalid for the target audiences ["${ISSUER}" "${FORMER_ISSUER}"]`,
  ],
  ['has another issuer', () => sign(claims({ iss: 'https://other.example.com' }))],
  ['has another key', () => sign(claims(), newKey().privateKey), 'invalid signature'],
  [
    'names an unknown key',
    () => sign(claims(), undefined, { alg: 'ES256', kid: 'x' }),
    'invalid signature, no keys found',
  ],
  ['has no signature', () => new UnsecuredJWT(claims()).encode(), 'invalid signature'],
  [
    'uses the public key as a shared secret',
    () => sign(claims(), Buffer.from(publicPem(current)), { alg: 'HS256' }),
    'invalid signature',
  ],
  [
    'names no account',
    () => sign(claims({ 'kubernetes.io': {} })),
    'service account token names no service account',
  ],
  ['is no JWT', () => 'a.b.c'],
])('a token that %s is refused', async (_, make, reason) => expectRefused(await make(), reason));

test('tokens of a former key and a former issuer stay good', async () => {
  const token = await sign(claims({ iss: FORMER_ISSUER, aud: [FORMER_ISSUER] }), former.privateKey, {
    alg: 'ES384',
  });
  expect(await server.review(token)).toMatchObject({ authenticated: true, audiences: [FORMER_ISSUER] });
});

test('each key is published once, without its private part, and verifies tokens', async () => {
  expect((await server.get('/.well-known/openid-configuration')).body).toMatchObject({
    issuer: ISSUER,
    jwks_uri: `${server.url}/openid/v1/jwks`,
    id_token_signing_alg_values_supported: ['ES256', 'ES384'],
  });
  const published = JSON.parse((await server.get('/openid/v1/jwks')).body);
  expect(published.keys.map(({ alg, d }) => [alg, d])).toEqual([
    ['ES256', undefined],
    ['ES384', undefined],
  ]);
  const { payload } = await jwtVerify(await server.mint('robot'), createLocalJWKSet(published), {
    issuer: ISSUER,
  });
  expect(payload.sub).toBe('system:serviceaccount:default:robot');
});

test('a lifetime beyond the maximum is shortened, with a warning', async () => {
  const { headers, body } = await server.requestToken('robot', { expirationSeconds: 2 ** 32 });
  const { exp, iat } = decodeJwt(body.status.token);
  expect([exp - iat, body.spec.expirationSeconds]).toEqual([3_600_000, 3_600_000]);
  expect(headers.warning).toContain(
    'requested expiration of 4294967296 seconds shortened to 3600000 seconds',
  );
});

test('only a token that is mounted into a pod, and meant for this server, is extended', async () => {
  await server.create(`${HOME}/pods`, 'mounts', podOn());
  const mounted = { expirationSeconds: 3607, ...boundTo('Pod', 'mounts') };
  const { status } = (await server.requestToken('robot', mounted)).body;
  const {
    exp,
    iat,
    'kubernetes.io': { warnafter },
  } = decodeJwt(status.token);
  expect([exp - iat, warnafter - iat]).toEqual([365 * 86_400, 3607]);
  expect(Date.parse(status.expirationTimestamp) / 1000).toBe(warnafter);
  for (const change of [{ audiences: [ISSUER, 'vault'] }, { boundObjectRef: undefined }]) {
    const other = decodeJwt(await server.mint('robot', { ...mounted, ...change }));
    expect(other.exp - other.iat).toBe(3607);
  }
});

test("a pod's token names its node, and outlives it", async () => {
  const node = await server.create(NODES, 'host');
  const pod = await server.create(`${HOME}/pods`, 'placed', podOn('host'));
  const token = await server.mint('robot', boundTo('Pod', 'placed'));
  await server.request('DELETE', `${NODES}/host`);
  expect((await server.review(token)).user.extra).toEqual({
    'authentication.kubernetes.io/credential-id': [`JTI=${decodeJwt(token).jti}`],
    'authentication.kubernetes.io/node-name': ['host'],
    'authentication.kubernetes.io/node-uid': [node.uid],
    'authentication.kubernetes.io/pod-name': ['placed'],
    'authentication.kubernetes.io/pod-uid': [pod.uid],
  });
});

test.each([
  ['Node', NODES],
  ['Secret', `${HOME}/secrets`],
  ['Pod', `${HOME}/pods`, podOn()],
])('a token ends with its %s, and does not pass to another of that name', async (kind, path, rest) => {
  const first = await server.create(path, 'handle', rest);
  const mint = () => server.mint('robot', boundTo(kind, 'handle'));
  const [used, spare] = [await mint(), await mint()];
  expect((await server.review(used)).authenticated).toBe(true);
  await server.request('DELETE', `${path}/handle`);
  await expectRefused(spare, 'service account token has been invalidated');
  const second = await server.create(path, 'handle', rest);
  const what = kind.toLowerCase();
  await expectRefused(
    spare,
    `${what} UID (${second.uid}) does not match service account ${what} ref claim (${first.uid})`,
  );
});

test('a token lasts for a minute after the deletion of an object that a finalizer holds', async () => {
  await server.create(`${HOME}/secrets`, 'held', { metadata: { finalizers: ['example.com/hold'] } });
  const mint = () => server.mint('robot', boundTo('Secret', 'held'));
  const [early, late] = [await mint(), await mint()];
  await server.request('DELETE', `${HOME}/secrets/held`);
  expect((await server.review(early)).authenticated).toBe(true);
  const later = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 62_000);
  onTestFinished(() => later.mockRestore());
  await expectRefused(late, 'service account token has been invalidated');
});

describe('a Secret-based token', () => {
  const PREFIX = 'kubernetes.io/serviceaccount/';
  const tokenOf = (secret, uid = robot.uid) =>
    sign({
      iss: 'kubernetes/serviceaccount',
      sub: 'system:serviceaccount:default:robot',
      [`${PREFIX}namespace`]: 'default',
      [`${PREFIX}secret.name`]: secret,
      [`${PREFIX}service-account.name`]: 'robot',
      [`${PREFIX}service-account.uid`]: uid,
    });
  async function kept(name, { uid, labels } = {}) {
    const token = await tokenOf(name, uid);
    await server.create(`${HOME}/secrets`, name, { metadata: { labels }, stringData: { token } });
    return token;
  }

  test('is good for this server alone, and its use is noted', async () => {
    const token = await kept('good');
    expect((await server.review(token)).user.username).toBe('system:serviceaccount:default:robot');
    expect((await server.review(token, ['vault'])).error).toContain('target audiences ["vault"]');
    const { labels } = (await server.get(`${HOME}/secrets/good`)).body.metadata;
    expect(labels['kubernetes.io/legacy-token-last-used']).toMatch(/^\d{4}-\d\d-\d\d$/);
  });

  test('needs its Secret, unchanged, and the same account', async () => {
    await expectRefused(await tokenOf('absent'), 'Token has been invalidated');
    await kept('rewritten', { uid: 'other' });
    await expectRefused(await tokenOf('rewritten'), "Token does not match server's copy");
    await expectRefused(
      await kept('stale', { uid: 'old' }),
      `ServiceAccount UID (${robot.uid}) does not match claim (old)`,
    );
  });

  test('is refused once it is marked invalid', async () => {
    const token = await kept('marked', {
      labels: { 'kubernetes.io/legacy-token-invalid-since': '2020-01-01' },
    });
    expect((await server.review(token)).error).toContain('has been marked invalid');
  });

  test('needs no Secret without --service-account-lookup', async () => {
    const lax = await accountServer({
      serviceAccountLookup: false,
      serviceAccountSigningKeyFile: folder.path('current.key'),
    });
    onTestFinished(lax.close);
    expect((await lax.review(await tokenOf('absent'))).authenticated).toBe(true);
    expect((await lax.review(await sign(claims()))).error).toContain('serviceaccounts "robot" not found');
  });
});

test('finds the one audience that two very long lists share', async () => {
  const many = (prefix) => Array.from({ length: 30_000 }, (_, index) => `${prefix}-${index + 1e9}`);
  const token = await server.mint('robot', { audiences: [...many('a'), 'both'] });
  expect((await server.review(token, [...many('b'), 'both'])).audiences).toEqual(['both']);
});
