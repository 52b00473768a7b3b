import { expect, test } from 'vitest';
import { testProject } from '../../support/project.js';
import { testServe } from '../../support/serve.js';
import { generateFrom, MERGE_PATCH, readEvents, widget, widgetsIn } from '../../support/widgets.js';
import { crd, integer, object, string, version } from '../model/crds.js';

const before = object({ size: integer, dropped: string });
const after = object({ size: integer, colour: { ...string, default: 'red' } });
const stored = { storage: true };

test.each([
  ['schema', 'v1', [version('v1', after)]],
  [
    'storage version',
    'v2beta1',
    [version('v1', after, { storage: false }), version('v2beta1', after, stored)],
  ],
  ['version that is gone', 'v2beta1', [version('v2beta1', after, stored)]],
])(
  'an object stored under an older %s is pruned and defaulted on every read',
  async (_, served, versions) => {
    const project = testProject();
    await generateFrom(project, crd({ versions: [version('v1', before)] }));
    const old = await testServe(project.root);
    const sent = widget('a', { size: 1, dropped: 'x' }, { tier: 'web' });
    const { metadata } = (await old.client.post(widgetsIn('default'), sent)).body;
    await old.stop();

    await generateFrom(project, crd({ versions }));
    const { client } = await testServe(project.root);
    const path = widgetsIn('default', served);
    const expected = {
      apiVersion: `shop.test/${served}`,
      kind: 'Widget',
      metadata,
      spec: { size: 1, colour: 'red' },
    };
    expect((await client.get(`${path}/a`)).body).toEqual(expected);
    expect((await client.get(`${path}?labelSelector=tier%3Dweb`)).body.items).toEqual([expected]);
    const replay = await client.open('GET', `${path}?watch&resourceVersion=${metadata.resourceVersion - 1}`);
    expect(await readEvents(replay, 1)).toEqual([{ type: 'ADDED', object: expected }]);

    const { body } = await client.request('PATCH', `${path}/a`, { metadata: { labels: null } }, MERGE_PATCH);
    expect(body.spec).toEqual(expected.spec);
    expect(body.metadata.generation).toBe(1);
    expect((await client.get(`${path}?labelSelector=tier%3Dweb`)).body.items).toEqual([]);
  },
);
