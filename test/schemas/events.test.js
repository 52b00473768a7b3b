import { expect, test } from 'vitest';
import { testProject } from '../support/project.js';
import { testServe } from '../support/serve.js';

const CORE = '/api/v1/namespaces/default/events';
const NEWER = '/apis/events.k8s.io/v1/namespaces/default/events';

test('--event-ttl removes the Events of both groups', async () => {
  const { client } = await testServe(testProject().root, { args: ['--event-ttl', '1s'] });
  const created = [
    await client.post(CORE, { metadata: { name: 'a' } }),
    await client.post(NEWER, {
      metadata: { name: 'b' },
      eventTime: '2024-05-06T07:08:09.000000Z',
      type: 'Normal',
      reason: 'Started',
      action: 'Start',
      reportingController: 'runner',
      reportingInstance: 'runner-1',
    }),
  ];
  expect(created.map(({ status }) => status)).toEqual([201, 201]);
  await expect.poll(async () => (await client.get(NEWER)).body.items, { timeout: 20_000 }).toEqual([]);
});
