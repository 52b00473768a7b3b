import { connect } from 'node:net';
import { exportSPKI, UnsecuredJWT } from 'jose';
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { parseAuthenticationConfig } from '../../../../plugins/authentication/oidc/config.js';
import { idTokens } from '../../../../plugins/authentication/oidc/id-tokens.js';
import { issueAuthority } from '../../../../server/credentials/issue.js';
import { signingKey, startIssuer } from '../../../support/oidc-issuer.js';

let issuer;
beforeEach(async () => {
  issuer = await startIssuer();
  vi.useFakeTimers({ toFake: ['performance'] });
});
afterEach(() => {
  vi.useRealTimers();
  issuer.close();
});

const HEAD = { apiVersion: 'apiserver.config.k8s.io/v1', kind: 'AuthenticationConfiguration' };
const username = { claim: 'sub', prefix: '' };
const entry = (jwt = {}) => ({
  ...jwt,
  issuer: { url: issuer.url, certificateAuthority: issuer.ca, audiences: ['kindsmith'], ...jwt.issuer },
  claimMappings: { username, ...jwt.claimMappings },
});
const parse = (file) => parseAuthenticationConfig(JSON.stringify({ ...HEAD, ...file }));

function trusting(jwt, dial) {
  const stopping = new AbortController();
  onTestFinished(() => stopping.abort());
  const faults = [];
  const logger = { error: (_, { reason }) => faults.push(reason) };
  const { trust, authenticate } = idTokens({ dial, logger, signal: stopping.signal });
  trust(parse({ jwt: [entry(jwt)] }).issuers);
  return { faults, authenticate, ask: async (claims, key) => authenticate(await issuer.sign(claims, key)) };
}

const ANN = { user: { name: 'ann', groups: [] } };
const refused = (why) => ({ error: expect.stringContaining(why) });

test('a token is good only in its time, and for its audience', async () => {
  const { ask } = trusting({
    issuer: { audiences: ['kindsmith', 'other'], audienceMatchPolicy: 'MatchAny' },
  });
  const now = Date.now() / 1000;
  expect(await ask({ nbf: now + 30, aud: ['x', 'other'] })).toEqual(ANN);
  expect(await ask({ exp: now - 1 })).toEqual(refused('token is expired'));
  expect(await ask({ exp: undefined })).toEqual(refused('token is expired'));
  expect(await ask({ nbf: now + 200 })).toEqual(refused('not before'));
  expect(await ask({ aud: 'x' })).toEqual(refused('expected audience'));
  expect(await ask({ aud: undefined })).toEqual(refused('expected audience'));
});

test('tokens of another issuer or sort are left to others', async () => {
  const { ask, authenticate } = trusting();
  expect(await ask({ iss: `${issuer.url}/other` })).toBeUndefined();
  expect(await authenticate('a.b.c')).toBeUndefined();
});

test("only the issuer's private key can sign", async () => {
  const { ask, authenticate } = trusting();
  expect(await authenticate(new UnsecuredJWT(issuer.claims()).encode())).toEqual(
    refused('unsupported algorithm'),
  );
  const privateKey = Buffer.from(await exportSPKI(issuer.keys[0].publicKey));
  expect(await ask({}, { alg: 'HS256', kid: 'first', privateKey })).toEqual(refused('unsupported algorithm'));
  expect(await ask({}, await signingKey('first'))).toEqual(refused('failed to verify signature'));
});

test('a token that names no key is tried with each', async () => {
  issuer.keys.push(await signingKey('second'));
  expect(await trusting().ask({}, { ...issuer.keys[1], kid: undefined })).toEqual(ANN);
});

test('an unknown key is fetched after a cool-down, once for many tokens', async () => {
  const { ask } = trusting();
  expect(await ask()).toEqual(ANN);
  const [old] = issuer.keys.splice(0, 1, await signingKey('second'));
  expect(await ask()).toEqual(refused('failed to verify signature'));
  vi.advanceTimersByTime(1000);
  expect(await Promise.all([ask(), ask(), ask()])).toEqual([ANN, ANN, ANN]);
  expect(await ask({}, old)).toEqual(refused('failed to verify signature'));
  expect(issuer.requests.filter((path) => path === '/keys')).toHaveLength(2);
});

test('a withdrawn key stops working once the keys are old', async () => {
  const { ask } = trusting();
  await ask();
  const old = issuer.keys.pop();
  expect(await ask({}, old)).toEqual(ANN);
  vi.advanceTimersByTime(301_000);
  expect(await ask({}, old)).toEqual(refused('failed to verify signature'));
});

test('an issuer is used once it is up, and its keys outlast its next failure', async () => {
  const down = (_, response) => response.writeHead(503).end();
  issuer.answer = down;
  const { ask } = trusting();
  expect(await ask()).toEqual(refused('not initialized'));
  for (const answer of [undefined, down]) {
    issuer.answer = answer;
    vi.advanceTimersByTime(301_000);
    expect(await ask()).toEqual(ANN);
  }
});

test('an issuer that never answers is given up', async () => {
  vi.useRealTimers().useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  issuer.answer = () => vi.advanceTimersByTime(10_000);
  const { ask, faults } = trusting();
  expect(await ask()).toEqual(refused('not initialized'));
  expect(faults).toEqual(['no answer within 10 seconds']);
});

test('an issuer with a certificate from another authority is not believed', async () => {
  const { ask, faults } = trusting({
    issuer: { certificateAuthority: (await issueAuthority('other')).cert },
  });
  expect(await ask()).toEqual(refused('not initialized'));
  expect(faults).toEqual([expect.stringContaining('certificate')]);
});

test.each([
  [
    'names another issuer',
    () => JSON.stringify({ issuer: `${issuer.url}/other`, jwks_uri: `${issuer.url}/keys` }),
  ],
  [
    'not HTTPS',
    () => JSON.stringify({ issuer: issuer.url, jwks_uri: `http://127.0.0.1:${issuer.port}/keys` }),
  ],
  ['longer than', () => ' '.repeat(2 ** 20 + 1)],
  ['not a JSON object', () => '<html>'],
])('a discovery document is refused: %s', async (why, body) => {
  issuer.answer = (_, response) => response.end(body());
  const { ask, faults } = trusting();
  expect(await ask()).toEqual(refused('not initialized'));
  expect(faults).toEqual([expect.stringContaining(why)]);
});

test('discovery may be elsewhere, behind a redirect, and goes through dial', async () => {
  issuer.answer = ({ url }, response) =>
    url === '/moved' && response.writeHead(302, { location: '/.well-known/openid-configuration' }).end();
  const dial = vi.fn(connect);
  expect(await trusting({ issuer: { discoveryURL: `${issuer.url}/moved` } }, dial).ask()).toEqual(ANN);
  expect(issuer.requests[0]).toBe('/moved');
  expect(dial).toHaveBeenCalledWith({ host: '127.0.0.1', port: issuer.port });
});

test('claims give a name, groups and a uid, and an email must not be unverified', async () => {
  const claimMappings = {
    username: { claim: 'email', prefix: 'u:' },
    groups: { claim: 'g', prefix: 'g:' },
    uid: { claim: 'sub' },
  };
  const { ask } = trusting({ claimMappings });
  const email = 'ann@example.com';
  const extra = { 'authentication.kubernetes.io/credential-id': ['JTI=7'] };
  expect(await ask({ email, g: 'one', jti: '7' })).toEqual({
    user: { name: `u:${email}`, groups: ['g:one'], uid: 'ann', extra },
  });
  expect(await ask({ email, email_verified: false })).toEqual(refused('email not verified'));
  expect(await ask({ email, email_verified: 'true' })).toEqual(refused('email not verified'));
  expect(await ask({ email, g: [1] })).toEqual(refused('parse groups claim'));
  expect(await ask()).toEqual(refused('claim not present'));
});

test('distributed groups are fetched, and count only in a good token', async () => {
  const { ask } = trusting({ claimMappings: { groups: { claim: 'g', prefix: '' } } });
  const source = { endpoint: `${issuer.url}/groups`, access_token: 'pass' };
  const claims = { _claim_names: { g: 'far' }, _claim_sources: { far: source } };
  async function askWith(...answer) {
    const token = await issuer.sign(...answer);
    issuer.answer = ({ headers }, response) => headers.authorization === 'Bearer pass' && response.end(token);
    return ask(claims);
  }
  expect(await askWith({ g: ['red'] })).toEqual({ user: { name: 'ann', groups: ['red'] } });
  expect(await askWith({ g: ['red'] }, await signingKey('first'))).toEqual(
    refused('failed to verify signature'),
  );
  expect(await askWith({ g: ['red'], iss: `${issuer.url}/other` })).toEqual(refused('trusted issuer'));
  expect(await askWith({})).toEqual(refused('did not contain'));
  expect(await ask({ ...claims, g: 'own' })).toEqual({ user: { name: 'ann', groups: ['own'] } });
  expect(await ask({ ...claims, _claim_sources: {} })).toEqual(refused('source does not exist'));
});

test('expressions map claims, and rules check claims and the user', async () => {
  const { ask } = trusting({
    claimValidationRules: [
      { claim: 'hd', requiredValue: 'example.com' },
      { expression: 'claims.level / 2.0 > 1.0', message: 'too low' },
    ],
    claimMappings: {
      username: { expression: 'claims.sub' },
      groups: { expression: 'claims.roles.split(",")' },
      uid: { expression: 'claims.who.id' },
      extra: [
        { key: 'example.com/hd', valueExpression: 'claims.hd' },
        { key: 'example.com/none', valueExpression: 'claims.?none.orValue("")' },
      ],
    },
    userValidationRules: [{ expression: '!user.username.startsWith("system:")', message: 'reserved' }],
  });
  const claims = { hd: 'example.com', level: 3, roles: 'a,,b', who: { id: '1' } };
  const user = { name: 'ann', uid: '1', groups: ['a', 'b'], extra: { 'example.com/hd': ['example.com'] } };
  expect(await ask(claims)).toEqual({ user });
  expect(await ask({ ...claims, hd: 'other' })).toEqual(refused('required claim hd'));
  expect(await ask({ ...claims, level: 1 })).toEqual(refused('too low'));
  expect(await ask({ ...claims, level: undefined })).toEqual(refused('no such key'));
  expect(await ask({ ...claims, sub: 'system:x' })).toEqual(refused('reserved'));
  expect(await ask({ ...claims, sub: '' })).toEqual(refused('empty username'));
});

test('a wrong configuration is refused with the path of its fault', () => {
  const mapping = (claimMappings) => ({ jwt: [entry({ claimMappings })] });
  for (const [file, fault] of [
    [{ apiVersion: 'v1' }, 'apiVersion: must be'],
    [{ jwt: [entry({ issuer: { audience: 'a' } })] }, 'unknown field "jwt[0].issuer.audience"'],
    [
      { jwt: [entry({ issuer: { url: 'http://127.0.0.1' } })] },
      'jwt[0].issuer.url: URL scheme must be https',
    ],
    [{ jwt: [entry({ issuer: { audiences: ['a', 'b'] } })] }, 'audienceMatchPolicy: must be MatchAny'],
    [
      { jwt: [entry({ issuer: { certificateAuthority: 'x' } })] },
      'certificateAuthority: must hold certificates',
    ],
    [{ jwt: [entry(), entry()] }, 'jwt: Duplicate value'],
    [{ jwt: [entry({ userValidationRules: [{ expression: 'user.uid' }] })] }, 'must evaluate to bool'],
    [mapping({ username: {} }), 'username: claim or expression is required'],
    [mapping({ username: { claim: 'sub' } }), 'username.prefix: is required'],
    [mapping({ username: { expression: 'claims.email' } }), 'claims.email_verified must be used'],
    [mapping({ groups: { expression: 'nobody' } }), 'groups.expression: ERROR'],
    [mapping({ extra: [{ key: 'a.k8s.io/b', valueExpression: '"c"' }] }), 'reserved'],
    [{ anonymous: { conditions: [{ path: '/livez' }] } }, 'anonymous.conditions: enabled should be'],
  ])
    expect(() => parse(file)).toThrow(fault);
});
