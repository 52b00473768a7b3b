import { crd, use } from '../lib/kinds.mjs';
import { anything, each, fresh, latest, only, outcome, query } from '../lib/resources.mjs';

const widget = crd('edges.conformance.test', 'Widget', undefined, { root: anything });
export const kinds = [widget];

const MALFORMED = {
  'an empty limit is refused': 'limit=',
  'a list refuses a timeout that is no number': 'timeoutSeconds=x',
  'a watch refuses a limit that is no number': 'watch=true&timeoutSeconds=1&limit=x',
  'a resource version beyond 64 bits is refused': 'resourceVersion=99999999999999999999',
  'a watch of the present state refuses a continue token': 'watch=true&timeoutSeconds=1&continue=x',
};

export default {
  ...each(MALFORMED, async (t, parameters) => {
    const { path } = await fresh(t, 'ConfigMap');
    await t.get(`${path}?${parameters}`);
  }),

  async 'top-level fields may be named with digits'(t) {
    const { path, make } = await fresh(t, widget);
    const watch = await t.watch(path + query({ watch: true, resourceVersion: await latest(t, path) }));
    await t.post(path, make('a', { 1: 'one', 0: { 2: true } }, { labels: { tier: 'web' } }));
    await watch.take(1);
    await t.mergePatch(`${path}/a`, { 1: null, 7: 'seven' });
    await t.get(`${path}?labelSelector=tier%3Dweb`);
  },

  async 'a list at version 0 ignores its limit'(t) {
    const { path, add } = await fresh(t, 'ConfigMap');
    for (const name of ['a', 'b', 'c']) await add(name);
    await t.until('all are listed', async () => (await t.peek.get(`${path}?resourceVersion=0`)).body.items.length === 3);
    await t.get(`${path}?resourceVersion=0&limit=1`, only.page);
    await t.get(`${path}?resourceVersion=0&resourceVersionMatch=NotOlderThan&limit=1`, only.page);
  },

  async 'a resource version in the query is a precondition of a delete'(t) {
    const { path, add } = await fresh(t, 'ConfigMap');
    const { resourceVersion } = (await add('a')).metadata;
    t.note('stale', outcome(await t.peek.delete(`${path}/a?resourceVersion=1`)));
    await t.delete(`${path}/a${query({ resourceVersion })}`);
  },

  async 'a delete of many takes its resource version as both snapshot and precondition'(t) {
    const { path, add } = await fresh(t, 'ConfigMap');
    const first = (await add('a')).metadata.resourceVersion;
    await add('b');
    await t.delete(path + query({ resourceVersion: first }), undefined, only.names);
    t.note('stale', outcome(await t.peek.delete(`${path}?resourceVersion=0`)));
    await t.get(path, only.names);
  },

  async 'the resource version of an update is read as a number'(t) {
    const { path, add, make } = await fresh(t, 'ConfigMap');
    const { resourceVersion } = (await add('a')).metadata;
    await t.put(`${path}/a`, make('a', { data: { n: '1' } }, { resourceVersion: `0${resourceVersion}` }));
    await t.put(`${path}/a`, make('a', { data: { n: '2' } }, { resourceVersion: '00' }));
  },

  async 'a watch of one name refuses a field selector without that name'(t) {
    const namespace = await t.namespace();
    for (const fieldSelector of ['metadata.name=b', 'metadata.name!=a', 'metadata.namespace=default']) {
      await t.get(`/api/v1/watch/namespaces/${namespace}/configmaps/a${query({ fieldSelector, timeoutSeconds: 1 })}`);
    }
  },

  async 'a namespaced kind takes no write without a namespace'(t) {
    const { path, make } = use(widget);
    t.note('create', (await t.peek.post(path, make('a', {}, { namespace: 'default' }))).status);
    t.note('delete', (await t.peek.delete(path)).status);
    await t.post('/api/v1/configmaps', { metadata: { name: 'a', namespace: 'default' } });
    await t.delete('/api/v1/configmaps?labelSelector=absent');
  },

  async 'odd names are not found, and odd namespaces are empty'(t) {
    const { path } = await fresh(t, 'ConfigMap');
    for (const name of ['%00', '%25', '__proto__', 'a%2Fb']) await t.get(`${path}/${name}`);
    for (const namespace of ['%00', 'constructor']) await t.get(`/api/v1/namespaces/${namespace}/configmaps`, only.page);
  },
};
