import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { MERGE_PATCH, namesOf, openHttp1, readEvents, serveWidgets, widget } from '../../support/widgets.js';
import { object, string, withSpec } from '../model/crds.js';

const crd = withSpec(object({ text: string }));
const revisionOf = ({ metadata }) => Number(metadata.resourceVersion);

let server;
const latest = async (path) => revisionOf((await server.client.get(`${path}?limit=1`)).body);

describe('a watch', () => {
  beforeAll(async () => {
    server = await serveWidgets(crd);
    return server.stop;
  });

  describe.each([
    ['HTTP/2', (path) => server.client.open('GET', path)],
    ['HTTP/1.1', (path) => openHttp1(server, 'GET', path)],
  ])('over %s', (_, open) => {
    test('that stops reading holds up no write, and then gets each event once', async () => {
      const path = await server.fresh();
      await server.client.post(path, widget('a', { text: 'x'.repeat(400_000) }));
      const stalled = await open(`${path}?watch&resourceVersion=${await latest(path)}`);
      const written = [];
      for (let n = 0; n < 60; n++) {
        const patch = { metadata: { labels: { n: String(n) } } };
        written.push(
          revisionOf((await server.client.request('PATCH', `${path}/a`, patch, MERGE_PATCH)).body),
        );
      }
      const events = await readEvents(stalled, written.length);
      expect(events.map((event) => revisionOf(event.object))).toEqual(written);
    });

    test('whose client vanishes disturbs no other, and logs nothing', async () => {
      const path = await server.fresh();
      const [staying, ...leaving] = await Promise.all(
        Array.from({ length: 10 }, () => open(`${path}?watch`)),
      );
      await server.client.post(path, widget('a', { text: 'x'.repeat(1_000_000) }));
      for (const { stream } of leaving) stream.destroy();
      await server.client.post(path, widget('b'));
      expect(namesOf((await readEvents(staying, 2)).map((event) => event.object))).toEqual(['a', 'b']);
      expect(server.output.stderr).toBe('');
    });
  });

  test('ends with a bookmark past the changes that it did not select', async () => {
    const path = await server.fresh();
    const query = `resourceVersion=${await latest(path)}&labelSelector=absent&timeoutSeconds=1`;
    const { body } = await server.client.post(path, widget('a'));
    const [marked, plain] = await Promise.all(
      [true, false].map(async (allowed) =>
        readEvents(await server.client.open('GET', `${path}?watch&${query}&allowWatchBookmarks=${allowed}`)),
      ),
    );
    const metadata = { resourceVersion: body.metadata.resourceVersion };
    expect(marked).toEqual([
      { type: 'BOOKMARK', object: { apiVersion: 'shop.test/v1', kind: 'Widget', metadata } },
    ]);
    expect(plain).toEqual([]);
  });

  test('that starts among writes sees each object once', async () => {
    const path = await server.fresh();
    const names = Array.from({ length: 200 }, (_, n) => `w${n}`);
    const watches = [];
    await Promise.all(
      names.map((name, n) => {
        if (n % 40 === 20) watches.push(server.client.open('GET', `${path}?watch`));
        return server.client.post(path, widget(name));
      }),
    );
    await server.client.post(path, widget('z'));
    for (const watch of watches) {
      const events = await readEvents(await watch, names.length + 1);
      expect(namesOf(events.map((event) => event.object)).sort()).toEqual([...names, 'z'].sort());
    }
  });
});

describe('after compaction', () => {
  let path, first, live;
  afterAll(() => server.stop());
  beforeAll(async () => {
    server = await serveWidgets(crd, ['--etcd-compaction-interval', '200ms']);
    const { client } = server;
    path = await server.fresh();
    for (const name of ['a', 'b']) await client.post(path, widget(name, {}, { tier: 'web' }));
    first = (await client.get(`${path}?limit=1&labelSelector=tier%3Dweb`)).body;
    live = await client.open('GET', `${path}?watch&resourceVersion=${revisionOf(first)}`);
    await client.post(path, widget('c', {}, { tier: 'web' }));
    const exact = `${path}?resourceVersionMatch=Exact&resourceVersion=${revisionOf(first)}`;
    while ((await client.get(exact)).status !== 410);
  });

  test('a watch from a forgotten version ends with a 410 event', async () => {
    const watch = await server.client.open('GET', `${path}?watch&resourceVersion=${revisionOf(first)}`);
    expect(watch.status).toBe(200);
    expect(await readEvents(watch)).toMatchObject([
      { type: 'ERROR', object: { code: 410, reason: 'Expired' } },
    ]);
  });

  test('a continue token gets a 410, with a token that goes on in the present', async () => {
    const expired = await server.client.get(`${path}?continue=${first.metadata.continue}`);
    expect(expired).toMatchObject({ status: 410, body: { reason: 'Expired' } });
    const { body } = await server.client.get(`${path}?limit=1&continue=${expired.body.metadata.continue}`);
    expect(body).toMatchObject({ items: [{ metadata: { name: 'b' } }], metadata: { remainingItemCount: 1 } });
  });

  test('a list by label is still whole', async () => {
    const { body } = await server.client.get(`${path}?labelSelector=tier%3Dweb`);
    expect(namesOf(body.items)).toEqual(['a', 'b', 'c']);
  });

  test('a watch that was under way goes on', async () => {
    await server.client.request('DELETE', `${path}/a`);
    expect((await readEvents(live, 2)).map(({ type }) => type)).toEqual(['ADDED', 'DELETED']);
  });
});
