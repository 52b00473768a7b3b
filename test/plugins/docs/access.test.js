import { request } from 'node:https';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { issuePass, PASS_LIFETIME_MS } from '../../../plugins/docs/passes.js';
import { signInLink } from '../../../server/credentials/docs-link.js';
import { startServer } from '../../../server/server.js';
import { readKubeconfig } from '../../support/client.js';
import { testProject } from '../../support/project.js';

let server, token;

beforeAll(async () => {
  server = await startServer({ storageBackend: 'memory', securePort: 0 });
  ({ token } = readKubeconfig(server.kubeconfig));
});
afterAll(() => server.close());

function ask(path, headers, { method, to = server } = {}) {
  const { url, ca } = readKubeconfig(to.kubeconfig);
  return new Promise((resolve, reject) => {
    const answer = async (response) =>
      resolve({ status: response.statusCode, headers: response.headers, body: await text(response) });
    request(url, { path, ca, method, headers, agent: false }, answer).on('error', reject).end();
  });
}

const bearer = (credential) => ({ authorization: `Bearer ${credential}` });
const signIn = (credential, to) => ask('/docs/sign-in', bearer(credential), { method: 'POST', to });

const FILES = [
  '',
  'api/v1/namespaces.html',
  'search-index.js',
  'openapi/v2.json',
  'assets/site.css',
  'try.html',
];

test('without credentials, every address gives a refusal or the same sign-in page', async () => {
  const { body } = await ask('/docs/sign-in', { accept: 'text/html' });
  expect(body).toContain('Sign in');
  for (const file of [...FILES, 'no-such-file']) {
    expect((await ask(`/docs/${file}`)).status).toBe(403);
    expect((await ask(`/docs/${file}`, { accept: 'text/html' })).body).toBe(body);
  }
});

test('a token gets each file, under a strict policy', async () => {
  for (const file of FILES) {
    const { status, headers } = await ask(`/docs/${file}`, bearer(token));
    expect(status).toBe(200);
    expect(headers['content-security-policy']).toMatch(
      /^default-src 'none'; script-src 'self'; style-src 'self';/,
    );
  }
  expect((await ask('/docs', bearer(token))).headers.location).toBe('docs/');
  expect((await ask('/docs/assets/../../package.json', bearer(token))).status).toBe(404);
  expect((await ask('/docs/', bearer(token), { method: 'PUT' })).status).toBe(405);
});

test('the cookie opens pages only, and the session calls the API', async () => {
  const { headers, body: session } = await signIn(token);
  const [cookie] = headers['set-cookie'][0].split(';');
  expect((await ask('/docs/search-index.js', { cookie })).status).toBe(200);
  expect((await ask('/api/v1/namespaces', { cookie })).status).toBe(403);
  expect((await ask('/docs/sign-in', { cookie }, { method: 'POST' })).status).toBe(401);
  expect((await ask('/api/v1/namespaces', bearer(cookie.split('=')[1]))).status).toBe(401);
  expect((await ask('/api/v1/namespaces', bearer(session))).status).toBe(200);
  expect((await signIn(session)).status).toBe(401);
});

test('a pass that is old, altered, or made for another purpose or server is refused', async () => {
  const now = Date.now();
  const old = now - PASS_LIFETIME_MS;
  const sessions = [
    issuePass(token, 'session', old),
    issuePass(token, 'session', old).replace(old, now),
    issuePass(token, 'link', now),
    issuePass(token, 'reader', now).replace('reader', 'session'),
    issuePass('another', 'session', now),
    'session.',
  ];
  for (const session of sessions) expect((await ask('/api', bearer(session))).status).toBe(401);
  expect((await signIn(issuePass(token, 'link', old))).status).toBe(401);
});

test('a link stays spent, and its session stays good, when the server starts again', async () => {
  const options = { dataDir: testProject().path('data'), securePort: 0 };
  const first = await startServer(options);
  const link = new URL(signInLink(first.url, readKubeconfig(first.kubeconfig).token)).hash.slice(1);
  const { body: session } = await signIn(link, first).finally(first.close);
  const to = await startServer(options);
  const answers = await Promise.all([signIn(link, to), ask('/api', bearer(session), { to })]).finally(
    to.close,
  );
  expect(answers.map(({ status }) => status)).toEqual([401, 200]);
});
