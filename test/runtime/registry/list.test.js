import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { beforeAll, expect, test } from 'vitest';
import { parse as parseYaml } from 'yaml';
import { MERGE_PATCH, namesOf, openHttp1, serveWidgets, widget } from '../../support/widgets.js';
import { object, string, withSpec } from '../model/crds.js';

const NAMES = Array.from({ length: 2500 }, (_, n) => `w${String(n).padStart(4, '0')}`);
const GZIP = { 'accept-encoding': 'gzip' };
const isRare = (n) => n % 1100 === 0;

let server, big;
beforeAll(async () => {
  server = await serveWidgets(withSpec(object({ text: string })));
  big = await server.fresh();
  const pending = NAMES.entries();
  const fill = async () => {
    for (const [n, name] of pending)
      await server.client.post(big, widget(name, { text: 'é'.repeat(500) }, { rare: String(isRare(n)) }));
  };
  await Promise.all(Array.from({ length: 50 }, fill));
  return server.stop;
});

async function pagesOf(url) {
  const pages = [];
  do pages.push((await server.client.get(`${url}&continue=${pages.at(-1)?.metadata.continue ?? ''}`)).body);
  while (pages.at(-1).metadata.continue);
  return pages;
}

test.each([
  ['HTTP/2', (headers) => server.client.open('GET', big, undefined, headers)],
  ['HTTP/1.1', (headers) => openHttp1(server, 'GET', big, undefined, headers)],
])('a big list over %s is whole with and without gzip, also after clients left halfway', async (_, open) => {
  for (const headers of [GZIP, {}]) (await open(headers)).stream.destroy();
  const plain = await buffer((await open()).stream);
  const packed = await open(GZIP);
  expect(packed.headers['content-encoding']).toBe('gzip');
  expect(gunzipSync(await buffer(packed.stream)).equals(plain)).toBe(true);
  expect(namesOf(JSON.parse(plain).items)).toEqual(NAMES);
  expect(server.output.stderr).toBe('');
});

test('big pages count what remains', async () => {
  const pages = await pagesOf(`${big}?limit=1200`);
  expect(pages.map(({ metadata }) => metadata.remainingItemCount)).toEqual([1300, 100, undefined]);
  expect(pages.flatMap(({ items }) => namesOf(items))).toEqual(NAMES);
});

test.each(['rare=true', 'rare!=false'])(
  'pages of %s are filled from far apart, and not counted',
  async (selector) => {
    const pages = await pagesOf(`${big}?limit=2&labelSelector=${encodeURIComponent(selector)}`);
    expect(pages.map(({ items }) => namesOf(items))).toEqual([['w0000', 'w1100'], ['w2200']]);
    expect(pages[0].metadata).not.toHaveProperty('remainingItemCount');
  },
);

test('pages by label hold the matches of one revision while labels change', async () => {
  const { client } = server;
  const path = await server.fresh();
  let writing = true;
  async function churn(name) {
    while (writing) {
      await client.post(path, widget(name, {}, { tier: 'web' }));
      for (const tier of ['db', null, 'cache', 'web'])
        await client.request('PATCH', `${path}/${name}`, { metadata: { labels: { tier } } }, MERGE_PATCH);
      await client.request('DELETE', `${path}/${name}`);
    }
  }
  const writers = Promise.all(NAMES.slice(0, 12).map(churn));
  const lists = [];
  for (let n = 0; n < 25; n++) lists.push(await pagesOf(`${path}?limit=4&labelSelector=tier+in+(web,db)`));
  writing = false;
  await writers;

  expect(lists.flat().some(({ items }) => items.length > 0)).toBe(true);
  for (const pages of lists) {
    const { resourceVersion } = pages[0].metadata;
    const { body } = await client.get(
      `${path}?resourceVersionMatch=Exact&resourceVersion=${resourceVersion}`,
    );
    const matches = body.items.filter(({ metadata }) => ['web', 'db'].includes(metadata.labels?.tier));
    expect(pages.flatMap(({ items }) => items)).toEqual(matches);
  }
});

test.each([
  ['objects', '', ''],
  ['nothing', '&labelSelector=absent', ''],
  ['metadata', '', ';as=PartialObjectMetadataList;g=meta.k8s.io;v=v1'],
  ['a table', '&labelSelector=rare%3Dtrue', ';as=Table;g=meta.k8s.io;v=v1'],
])('a list of %s says the same indented and in YAML', async (_, query, view) => {
  async function read(type, more = '') {
    const { stream } = await server.client.open('GET', `${big}?limit=300${query}${more}`, undefined, {
      accept: type + view,
    });
    // A table's ages move on.
    return (await buffer(stream)).toString().replace(/("|- )\d+s\b/g, '$1age');
  }
  const list = JSON.parse(await read('application/json'));
  expect(await read('application/json', '&pretty=true')).toBe(`${JSON.stringify(list, null, 2)}\n`);
  expect(parseYaml(await read('application/yaml'))).toEqual(list);
});
