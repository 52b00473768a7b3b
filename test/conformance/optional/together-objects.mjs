import { brief, core } from './lib/objects.mjs';

const RBAC = '/apis/rbac.authorization.k8s.io/v1';

async function grant(t, namespace, name, rules) {
  const roleRef = { apiGroup: 'rbac.authorization.k8s.io', kind: 'Role', name };
  await t.setup.post(`${RBAC}/namespaces/${namespace}/roles`, { metadata: { name }, rules: rules.map((rule) => ({ apiGroups: ['', 'apps'], ...rule })) });
  await t.setup.post(`${RBAC}/namespaces/${namespace}/rolebindings`, { metadata: { name }, roleRef, subjects: [{ kind: 'User', name }] });
  await t.until('the grant', async () => (await t.peek.get(core(namespace, 'configmaps'), { as: name })).status === 200);
  return { as: name, ...brief };
}

/** Records that the first `burst` events are admitted, and the refusal that follows. */
async function flood(t, burst, eventOf) {
  for (let count = 0; count < 200; count++) {
    const { namespace, object, user } = eventOf(count);
    const event = { metadata: { name: `e${count}` }, involvedObject: { kind: 'Pod', namespace, name: object } };
    const options = { as: user, groups: ['system:masters'] };
    if (count === 0) for (let again = 0; again < 10; again++) await t.post(`${core(namespace, 'events')}?dryRun=All`, event, { ...options, ...brief });
    const { status, body } = await t.peek.post(core(namespace, 'events'), event, options);
    if (status !== 201) return t.note('refusal', { afterBurst: count >= burst, body });
  }
}

export default {
  async 'AlwaysAdmit leaves an object as it is, and its validation too'(t) {
    const path = core(await t.namespace(), 'configmaps');
    await t.post(path, { metadata: { name: 'a' }, data: { a: 'b' } });
    await t.post(path, { metadata: {} });
  },

  async 'NamespaceAutoProvision makes a missing namespace, but not in a dry run'(t) {
    const phase = { pick: ({ status }) => status.phase };
    await t.post(`${core(t.id, 'configmaps')}?dryRun=All`, { metadata: { name: 'a' } }, brief);
    await t.get(`/api/v1/namespaces/${t.id}`, phase);
    await t.post(core(t.id, 'configmaps'), { metadata: { name: 'a' } }, brief);
    await t.get(`/api/v1/namespaces/${t.id}`, phase);
  },

  async 'DenyServiceExternalIPs refuses new external addresses'(t) {
    const path = core(await t.namespace(), 'services');
    const service = (name, externalIPs) => ({ metadata: { name }, spec: { ports: [{ port: 80 }], externalIPs } });
    await t.post(path, service('plain'), brief);
    await t.post(path, service('external', ['192.0.2.1']), brief);
    await t.mergePatch(`${path}/plain`, { spec: { externalIPs: ['192.0.2.1'] } }, brief);
    await t.mergePatch(`${path}/plain`, { metadata: { labels: { a: 'b' } } }, brief);
  },

  async 'OwnerReferencesPermissionEnforcement wants the right to delete from whoever changes owners'(t) {
    const namespace = await t.namespace();
    const path = core(namespace, 'configmaps');
    const writer = await grant(t, namespace, 'writer', [{ resources: ['configmaps'], verbs: ['list', 'create', 'patch'] }]);
    const deleter = await grant(t, namespace, 'deleter', [{ resources: ['configmaps'], verbs: ['*'] }]);
    const owned = (name) => ({ ownerReferences: [{ apiVersion: 'v1', kind: 'Secret', name, uid: name }] });
    await t.post(path, { metadata: { name: 'a', ...owned('one') } }, writer);
    await t.mergePatch(`${path}/a`, { data: { a: 'b' } }, writer);
    await t.mergePatch(`${path}/a`, { metadata: owned('two') }, writer);
    await t.mergePatch(`${path}/a`, { metadata: { ownerReferences: null } }, writer);
    await t.mergePatch(`${path}/a`, { metadata: owned('two') }, deleter);
  },

  async 'OwnerReferencesPermissionEnforcement wants the right to finalize an owner from whoever blocks it'(t) {
    const namespace = await t.namespace();
    const path = core(namespace, 'configmaps');
    const user = await grant(t, namespace, 'user', [
      { resources: ['configmaps'], verbs: ['*'] },
      { resources: ['deployments/finalizers'], resourceNames: ['mine'], verbs: ['update'] },
    ]);
    const owner = (name, more) => ({ apiVersion: 'apps/v1', kind: 'Deployment', name, uid: name, blockOwnerDeletion: true, ...more });
    const owned = (name, ...ownerReferences) => ({ metadata: { name, ownerReferences } });
    await t.post(path, owned('a', owner('mine')), user);
    await t.post(path, owned('b', owner('theirs')), user);
    await t.post(path, owned('c', owner('mine', { kind: 'Unknown' })), user);
    await t.post(path, owned('d', owner('mine', { kind: 'Unknown' })), brief);
    await t.post(path, owned('e', owner('theirs')), brief);
    await t.mergePatch(`${path}/e`, owned('e', owner('theirs'), owner('mine')), user);
    await t.mergePatch(`${path}/e`, owned('e', owner('theirs', { blockOwnerDeletion: false })), user);
    await t.mergePatch(`${path}/e`, owned('e', owner('theirs')), user);
  },

  async 'EventRateLimit limits the events about one object'(t) {
    const namespace = await t.namespace();
    await flood(t, 3, (count) => ({ namespace, object: 'same', user: `${t.id}-${count}` }));
  },

  async 'EventRateLimit limits the events of one user'(t) {
    const first = await t.namespace();
    await flood(t, 6, (count) => ({ namespace: count ? `${t.id}-${count}` : first, object: t.id, user: t.id }));
  },

  async 'EventRateLimit limits the events of one namespace'(t) {
    const namespace = await t.namespace();
    await flood(t, 9, (count) => ({ namespace, object: `o${count}`, user: `${t.id}-${count}` }));
  },
};
