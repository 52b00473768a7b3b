import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { connect } from 'node:http2';
import { Agent, request } from 'node:https';
import { json } from 'node:stream/consumers';
import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { startServer } from '../../../server/server.js';
import { eventually, extension, startAggregator } from '../aggregation/extension.js';
import { certify, DAY, scratchFiles, webhookServer } from './fixtures.js';

const AUTHENTICATED = 'system:authenticated';
const REVIEWS = '/apis/authentication.k8s.io/v1/selfsubjectreviews';
const CONFIG_MAP = '/api/v1/namespaces/kube-system/configmaps/extension-apiserver-authentication';

const write = scratchFiles();
const users = await certify('CN=users', undefined, { below: 2, to: 9 });
const proxies = await certify('CN=proxies', undefined, { below: 2 });
const middle = await certify('CN=middle', users, { below: 0 });
const ann = await certify('CN=ann, O=red, O=blue, 1.3.6.1.4.1.57683.2=u1', middle, { uses: ['clientAuth'] });
const proxy = await certify('CN=proxy', proxies);
const remote = await webhookServer(({ spec: { token } }) => {
  const user = { username: 'wes', uid: 'u3', groups: ['far'], extra: { scope: ['a'] } };
  const statuses = {
    remote: { authenticated: true, user },
    elsewhere: { authenticated: true, user, audiences: ['other'] },
    truthy: { authenticated: 'true', user },
    nameless: { authenticated: true, user: {} },
    garbled: { authenticated: true, user: { ...user, groups: 'system:masters' } },
  };
  return token === 'broken' ? 403 : { kind: 'TokenReview', status: statuses[token] ?? { user } };
});

const hooked = [];
const running = await startAggregator({
  controllers: 'none',
  clientCaFile: write('users.crt', users.cert),
  requestheaderClientCaFile: write('proxies.crt', proxies.cert),
  requestheaderAllowedNames: 'proxy',
  requestheaderUsernameHeaders: 'X-Who,X-Remote-User',
  requestheaderUidHeaders: 'X-Remote-Uid',
  requestheaderGroupHeaders: 'X-Remote-Group',
  requestheaderExtraHeadersPrefix: 'X-Remote-Extra-',
  tokenAuthFile: write('tokens.csv', 'listed,"Tom ""T""",u2,"a,b"\r\n\n  \nplain,pat,\n,nobody,0'),
  enableBootstrapTokenAuth: true,
  authenticationTokenWebhookConfigFile: write('webhook', remote.kubeconfig()),
  plugins: [{ name: 'spy', admission: { validate: ({ user }) => void hooked.push(user) } }],
});
const { server, admin, create } = running;
afterAll(running.close);

async function send({ cert, key, agent = false, headers, url = server.url }, path, body) {
  const options = { cert, key, agent, rejectUnauthorized: false, method: body ? 'POST' : 'GET' };
  const outgoing = request(url + path, {
    ...options,
    headers: { 'content-type': 'application/json', ...headers },
  });
  const [response] = await once(outgoing.end(body && JSON.stringify(body)), 'response');
  return { status: response.statusCode, body: await json(response) };
}

/** The user, or else 401, or 403 for someone anonymous. */
async function who(caller) {
  const { status, body } = await send(caller, REVIEWS, {});
  return status === 201 ? body.status.userInfo : status;
}
const bearing = (token) => ({ headers: { authorization: `Bearer ${token}` } });

describe('client certificates', () => {
  test('name a user, through an intermediate, and on later connections too', async () => {
    const hash = new X509Certificate(ann.cert).fingerprint256.replaceAll(':', '').toLowerCase();
    const extra = { 'authentication.kubernetes.io/credential-id': [`X509SHA256=${hash}`] };
    const user = { username: 'ann', uid: 'u1', groups: ['red', 'blue', AUTHENTICATED], extra };
    for (const maxVersion of ['TLSv1.2', 'TLSv1.3']) {
      const resuming = { ...ann, agent: new Agent({ maxVersion }) };
      expect([await who(resuming), await who(resuming)]).toEqual([user, user]);
    }
  });

  test.each([
    [
      'another authority of the same name',
      async () => certify('CN=a', await certify('CN=users', undefined, { below: 1 })),
    ],
    ['no authority', () => certify('CN=a')],
    ["the proxies' authority", () => certify('CN=a', proxies)],
    ['an issuer that is no authority', () => certify('CN=a', ann)],
    ['an expired issuer', async () => certify('CN=a', await certify('CN=b', users, { below: 0, to: -0.5 }))],
    ['too long a path', async () => certify('CN=a', await certify('CN=b', middle, { below: 0 }))],
    [
      'an issuer for servers',
      async () => certify('CN=a', await certify('CN=b', users, { below: 0, uses: ['serverAuth'] })),
    ],
    ['a use for servers', () => certify('CN=a', users, { uses: ['serverAuth'] })],
    ['an end in the past', () => certify('CN=a', users, { to: -0.5 })],
    ['a start in the future', () => certify('CN=a', users, { from: 0.5 })],
    ['an unknown critical extension', () => certify('CN=a', users, { extensions: ['1.2.3.4'] })],
    ['two uids', () => certify('CN=a, 1.3.6.1.4.1.57683.2=x, 1.3.6.1.4.1.57683.2=y', users)],
  ])('are refused with %s', async (_, make) => {
    expect(await who(await make())).toBe(401);
  });

  test('come before a token, which still counts if they are bad', async () => {
    expect(await who({ ...ann, ...bearing('plain') })).toMatchObject({ username: 'ann' });
    expect(await who({ ...(await certify('CN=a')), ...bearing('plain') })).toMatchObject({ username: 'pat' });
  });

  test('expire on an open HTTP/2 connection', async () => {
    const session = connect(server.url, { cert: ann.cert, key: ann.key, rejectUnauthorized: false });
    onTestFinished(() => session.destroy());
    const status = async () =>
      (await once(session.request({ ':path': '/api' }).resume(), 'response'))[0][':status'];
    expect(await status()).toBe(200);
    const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 2 * DAY);
    onTestFinished(() => clock.mockRestore());
    expect(await status()).toBe(401);
  });
});

describe('a front proxy', () => {
  const headers = {
    'x-who': Buffer.from('zoë').toString('latin1'),
    'x-remote-user': 'second',
    'x-remote-uid': 'u4',
    'x-remote-group': ['system:masters', 'a, b'],
    'x-remote-extra-acme.com%2F%53cope': ['x', 'y'],
  };
  const zoe = {
    uid: 'u4',
    groups: ['system:masters', 'a, b', AUTHENTICATED],
    extra: { 'acme.com/Scope': ['x', 'y'] },
  };

  test('is believed only with an allowed certificate from its own authority', async () => {
    expect(await who({ ...proxy, headers })).toMatchObject({
      ...zoe,
      username: expect.stringMatching(/^zo/),
    });
    expect(await who({ headers })).toBe(403);
    expect(await who(proxy)).toBe(401);
    expect(await who({ ...(await certify('CN=other', proxies)), headers })).toBe(401);
    const namesake = await certify('CN=proxy', users);
    expect(await who({ ...namesake, headers })).toMatchObject({ username: 'proxy', groups: [AUTHENTICATED] });
  });

  test('names a user whom plugins and signing requests see whole', async () => {
    const { Pkcs10CertificateRequestGenerator: requests } = await import('@peculiar/x509');
    const signingAlgorithm = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' };
    const pem = (await requests.create({ name: 'CN=a', keys: ann.keys, signingAlgorithm })).toString('pem');
    const spec = { request: btoa(pem), signerName: 'example.com/a', usages: ['client auth'], uid: 'forged' };
    const path = '/apis/certificates.k8s.io/v1/certificatesigningrequests';
    const { body } = await send({ ...proxy, headers }, path, { metadata: { name: 'a' }, spec });
    expect(body.spec).toMatchObject(zoe);
    expect(hooked).toContainEqual(expect.objectContaining(zoe));
  });

  test('is published for extension servers, and put right when that is changed', async () => {
    const published = () =>
      eventually(async () =>
        expect((await admin.get(CONFIG_MAP)).body.data).toMatchObject({
          'client-ca-file': users.cert,
          'requestheader-client-ca-file': expect.stringContaining(proxies.cert),
          'requestheader-username-headers': '["X-Who","X-Remote-User"]',
        }),
      );
    await published();
    expect((await admin.request('DELETE', CONFIG_MAP)).status).toBe(200);
    await published();
  });

  test("an extension server gets the user's uid and extra, and can verify who sends them", async () => {
    let shown;
    const { reports, becomes } = await extension(running, 'echo', {
      handle(incoming, response) {
        shown = incoming.socket.getPeerX509Certificate();
        response.end(JSON.stringify(incoming.headersDistinct));
      },
    });
    await becomes('Passed');
    expect((await send({ ...proxy, headers }, reports)).body).toMatchObject({
      'x-remote-user': [headers['x-who']],
      'x-remote-uid': ['u4'],
      'x-remote-extra-acme.com%2f%53cope': ['x', 'y'],
    });
    const forged = await send({ headers: { ...headers, ...bearing(server.token).headers } }, reports);
    expect(Object.keys(forged.body).filter((name) => /^x-(who|remote)/.test(name))).toEqual([
      'x-remote-user',
      'x-remote-group',
    ]);
    await eventually(async () => {
      const { data } = (await admin.get(CONFIG_MAP)).body;
      expect(data['requestheader-allowed-names']).toBe('["proxy","front-proxy-client"]');
      const own = new X509Certificate(data['requestheader-client-ca-file'].slice(proxies.cert.length));
      expect(shown.verify(own.publicKey)).toBe(true);
    });
  });
});

describe('bearer tokens', () => {
  test('come from a file', async () => {
    expect(await who(bearing('listed'))).toEqual({
      username: 'Tom "T"',
      uid: 'u2',
      groups: ['a', 'b', AUTHENTICATED],
    });
  });

  test.each([
    ['aaaaaa', {}, true],
    ['bbbbbb', { expiration: '2001-01-01T00:00:00Z' }],
    ['cccccc', { expiration: '2999' }],
    ['dddddd', { 'usage-bootstrap-authentication': 'false' }],
    ['eeeeee', { 'auth-extra-groups': 'system:masters' }],
    ['ffffff', { 'token-secret': 'fedcba9876543210' }],
    ['gggggg', { 'token-id': 'aaaaaa' }],
  ])('come from a bootstrap Secret only if all of it is right: %s %j', async (id, change, isGood) => {
    await create('/api/v1/namespaces/kube-system/secrets', {
      metadata: { name: `bootstrap-token-${id}` },
      type: 'bootstrap.kubernetes.io/token',
      stringData: {
        'token-id': id,
        'token-secret': '0123456789abcdef',
        'usage-bootstrap-authentication': 'true',
        'auth-extra-groups': 'system:bootstrappers:a',
        expiration: '2999-01-01T00:00:00Z',
        ...change,
      },
    });
    const groups = ['system:bootstrappers', 'system:bootstrappers:a', AUTHENTICATED];
    expect(await who(bearing(`${id}.0123456789abcdef`))).toEqual(
      isGood ? { username: `system:bootstrap:${id}`, groups } : 401,
    );
  });

  test('are put to a webhook, whose yes and no are remembered and whose failure is not', async () => {
    remote.calls.length = 0;
    const wes = { username: 'wes', uid: 'u3', groups: ['far', AUTHENTICATED], extra: { scope: ['a'] } };
    for (const token of ['remote', 'remote', 'unknown', 'unknown', 'broken', 'broken'])
      expect(await who(bearing(token))).toEqual(token === 'remote' ? wes : 401);
    expect(remote.calls.map(({ body }) => body.spec.token)).toEqual([
      'remote',
      'unknown',
      'broken',
      'broken',
    ]);
    expect(remote.calls[0].body.apiVersion).toBe('authentication.k8s.io/v1beta1');
  });

  test.each(['elsewhere', 'truthy', 'nameless', 'garbled'])(
    "are refused if the webhook's answer is %s",
    async (token) => {
      expect(await who(bearing(token))).toBe(401);
    },
  );

  test('may be offered as a WebSocket subprotocol, beside another', async () => {
    const offer = (token) =>
      `base64url.bearer.authorization.k8s.io.${Buffer.from(token).toString('base64url')}`;
    const upgrade = { connection: 'Upgrade', upgrade: 'websocket' };
    const status = async (protocols, others = upgrade) =>
      (await send({ headers: { ...others, 'sec-websocket-protocol': protocols } }, '/api')).status;
    expect(await status(`${offer('plain')}, chat`)).toBe(200);
    expect(await status(`${offer('plain')}, chat`, {})).toBe(403);
    expect(await status(offer('plain'))).toBe(401);
    expect(await status(`${offer('wrong')}, chat`)).toBe(401);
    expect(await status(`${offer('plain')}, ${offer('listed')}, chat`)).toBe(401);
  });
});

describe('flags', () => {
  const start = (options) =>
    startServer({ storageBackend: 'memory', securePort: 0, controllers: 'none', ...options });

  test.each([{ anonymousAuth: false }, { authorizationMode: 'AlwaysAllow' }])(
    '%j turns strangers away',
    async (options) => {
      const { url, token, close } = await start(options);
      onTestFinished(close);
      expect((await send({ url }, '/version')).status).toBe(401);
      expect((await send({ url, ...bearing(token) }, '/version')).status).toBe(200);
    },
  );

  test('a configuration file lets strangers in on exact paths alone', async () => {
    const anonymous = { enabled: true, conditions: [{ path: '/livez' }, { path: '/version' }] };
    const file = { apiVersion: 'apiserver.config.k8s.io/v1', kind: 'AuthenticationConfiguration', anonymous };
    const { url, close } = await start({ authenticationConfig: write('config.json', JSON.stringify(file)) });
    onTestFinished(close);
    expect((await send({ url }, '/version?a=b')).status).toBe(200);
    for (const path of ['/version/', '/livez/ping', '/healthz'])
      expect((await send({ url }, path)).status).toBe(401);
    expect((await send({ url, ...bearing('wrong') }, '/version')).status).toBe(401);
  });

  test.each([
    [{ clientCaFile: write('empty.crt', '') }, /^--client-ca-file .*: it must hold PEM certificates/],
    [
      { tokenAuthFile: write('short.csv', 'a,b,c\nsecret,b') },
      /^--token-auth-file \S*: line 2: there must be at least 3/,
    ],
    [
      { tokenAuthFile: write('spaced.csv', 'secret,b,c,"d, e"') },
      /: line 1: a value begins or ends with a space/,
    ],
    [{ tokenAuthFile: write('open.csv', '"secret,b,c') }, /: line 1: a quotation mark is out of place$/],
    [{ requestheaderUsernameHeaders: 'X-Remote-User' }, /need --requestheader-client-ca-file/],
    ...[users, middle].map(({ cert }, index) => [
      {
        clientCaFile: write(`shared-${index}.crt`, new X509Certificate(cert).toString()),
        requestheaderClientCaFile: write('both.crt', proxies.cert + users.cert),
      },
      /overlapping certificates; --requestheader-allowed-names must name the proxy/,
    ]),
  ])('a wrong one stops the start (%#)', async (options, message) => {
    await expect(start(options)).rejects.toThrow(message);
  });
});
