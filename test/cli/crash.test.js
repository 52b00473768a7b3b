import { expect, test } from 'vitest';
import { testProject } from '../support/project.js';
import { testServe } from '../support/serve.js';

const path = '/api/v1/namespaces/default/configmaps';
const writers = 16;
const revisionOf = (object) => Number(object.metadata.resourceVersion);

/** Each object is created, then updated, and every third is deleted. A state is its `data.state`. */
function* writes(prefix) {
  for (let number = 0; ; number++) {
    const name = `${prefix}-${number}`;
    const object = (state) => ({ metadata: { name }, data: { state, padding: 'x'.repeat(2000) } });
    yield { name, state: 'created', request: ['POST', path, object('created')] };
    yield { name, state: 'updated', request: ['PUT', `${path}/${name}`, object('updated')] };
    if (number % 3 === 0) yield { name, state: 'absent', request: ['DELETE', `${path}/${name}`] };
  }
}

/** Writes until the server dies. `possible` gets the states that each object may be found in. */
async function write(client, prefix, possible, onAcknowledged) {
  for (const { name, state, request } of writes(prefix)) {
    possible.set(name, [...(possible.get(name) ?? ['absent']), state]);
    const answer = await client.request(...request).catch(() => undefined);
    if (!answer) return;
    expect(answer.status).toBeLessThan(300);
    possible.set(name, [state]);
    onAcknowledged(state === 'absent' ? undefined : revisionOf(answer.body));
  }
}

test('after SIGKILL under concurrent writes, all that was acknowledged is there and revisions go on', async () => {
  const { root } = testProject();
  const possible = new Map();
  const revisions = [];
  let server = await testServe(root);
  let floor = 0;

  for (const quota of [1, 40, 150, 333, 500]) {
    const first = revisions.length;
    const onAcknowledged = (revision) => {
      if (revision !== undefined && revisions.push(revision) === first + quota) server.stop('SIGKILL');
    };
    const run = (_, writer) => write(server.client, `q${quota}-w${writer}`, possible, onAcknowledged);
    await Promise.all(Array.from({ length: writers }, run));
    expect(revisions.length).toBeGreaterThanOrEqual(first + quota);
    expect((await server.stop('SIGKILL')).signal).toBe('SIGKILL');
    expect(Math.min(...revisions.slice(first))).toBeGreaterThan(floor);

    server = await testServe(root);
    const { body: list } = await server.client.get(path);
    const found = new Map(list.items.map(({ metadata, data }) => [metadata.name, data.state]));
    for (const [name, states] of possible) expect(states, name).toContain(found.get(name) ?? 'absent');
    floor = revisionOf(list);
    expect(floor).toBeGreaterThanOrEqual(Math.max(...revisions));
  }
  expect(new Set(revisions).size).toBe(revisions.length);
});
