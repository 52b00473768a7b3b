import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { start } from '../controllers/cluster.js';
import { as, ask, fileWith } from './asking.js';

const MAPS = '/api/v1/namespaces/default/configmaps';

/** A server whose webhook answers with `decide(spec)`: a body, or a status code. */
async function guarded(decide, options) {
  const reviews = [];
  const hook = createServer(async (request, response) => {
    const review = await json(request);
    reviews.push(review);
    const answer = decide(review.spec);
    if (typeof answer === 'number') response.writeHead(answer).end();
    else response.end(JSON.stringify(answer));
  });
  await once(hook.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void hook.close());
  const kubeconfig = {
    'current-context': 'hook',
    contexts: [{ name: 'hook', context: { cluster: 'hook' } }],
    clusters: [{ name: 'hook', cluster: { server: `http://127.0.0.1:${hook.address().port}/review` } }],
  };
  const { client } = await start({
    authorizationMode: 'Webhook',
    authorizationWebhookConfigFile: fileWith(JSON.stringify(kubeconfig)),
    ...options,
  });
  return { client, reviews, statusFor: async (user) => (await client.get(MAPS, as(user))).status };
}

test.each([
  ['v1beta1', 'group'],
  ['v1', 'groups'],
])('a %s review describes the request, selectors included', async (version, groups) => {
  const { client, reviews } = await guarded(() => ({ status: { allowed: true } }), {
    authorizationWebhookVersion: version,
  });
  expect(
    (await client.get(`${MAPS}?labelSelector=a,b>1&fieldSelector=metadata.name!=c`, as('ann'))).status,
  ).toBe(200);
  await client.get('/version', as('ann'));
  expect(reviews[0].apiVersion).toBe(`authorization.k8s.io/${version}`);
  const subject = { user: 'ann', [groups]: ['system:authenticated'] };
  const resourceAttributes = {
    namespace: 'default',
    verb: 'list',
    version: 'v1',
    resource: 'configmaps',
    fieldSelector: { requirements: [{ key: 'metadata.name', operator: 'NotIn', values: ['c'] }] },
    labelSelector: { requirements: [{ key: 'a', operator: 'Exists' }] },
  };
  expect(reviews.map(({ spec }) => spec)).toEqual([
    { ...subject, resourceAttributes },
    { ...subject, nonResourceAttributes: { path: '/version', verb: 'get' } },
  ]);
});

test('a denial is final, and having no opinion leaves it to the next mode', async () => {
  const decide = ({ user }) => ({
    status: { denied: user !== 'ann', allowed: user === 'both', reason: 'why' },
  });
  const { client, statusFor } = await guarded(decide, { authorizationMode: 'Webhook,AlwaysAllow' });
  expect([await statusFor('ann'), await statusFor('bob'), await statusFor('both')]).toEqual([200, 403, 500]);
  expect(await ask(client, { user: 'bob' }, { path: '/' })).toEqual({
    allowed: false,
    denied: true,
    reason: 'why',
  });
});

test('a failure or a wrong answer allows nothing and is not remembered', async () => {
  const status = { allowed: true };
  const answers = [401, 'yes', { status: { allowed: 'true' } }, { apiVersion: 'v2', status }, { status }];
  const { client, statusFor } = await guarded(() => answers.shift());
  expect((await client.get(MAPS, as('ann'))).body).toContain('the webhook answered 401');
  while (answers.length > 1) expect(await statusFor('ann')).toBe(500);
  expect(await statusFor('ann')).toBe(200);
});

test.each([
  ['authorizationWebhookCacheAuthorizedTtl', ['ann', 'bob', 'ann']],
  ['authorizationWebhookCacheUnauthorizedTtl', ['ann', 'bob', 'bob']],
])('with %s at 0 only the other answers are kept', async (option, asked) => {
  const { statusFor, reviews } = await guarded(({ user }) => ({ status: { allowed: user === 'ann' } }), {
    [option]: '0',
  });
  for (const user of ['ann', 'bob', 'ann', 'bob'])
    expect(await statusFor(user)).toBe(user === 'ann' ? 200 : 403);
  expect(reviews.map(({ spec }) => spec.user)).toEqual(asked);
});

test('an update or apply that creates its object needs the create verb too', async () => {
  const { client } = await guarded(({ user, resourceAttributes: { verb } }) => ({
    status: { allowed: user === 'maker' || verb !== 'create' },
  }));
  for (const [method, name, type] of [
    ['PUT', 'put', 'application/json'],
    ['PATCH', 'applied', 'application/apply-patch+yaml'],
  ]) {
    const path = `/apis/coordination.k8s.io/v1/namespaces/default/leases/${name}?fieldManager=test`;
    const write = (user, metadata = { name }) =>
      client.request(
        method,
        path,
        { apiVersion: 'coordination.k8s.io/v1', kind: 'Lease', metadata },
        { ...as(user), 'content-type': type },
      );
    expect((await write('editor')).body).toMatchObject({
      code: 403,
      message: `leases.coordination.k8s.io "${name}" is forbidden: User "editor" cannot create resource "leases" in API group "coordination.k8s.io" in the namespace "default"`,
    });
    const { status, body } = await write('maker');
    expect(status).toBe(201);
    expect((await write('editor', { name, resourceVersion: body.metadata.resourceVersion })).status).toBe(
      200,
    );
  }
});
