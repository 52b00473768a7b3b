import { brief, core, pod } from './lib/objects.mjs';

export default {
  async 'NamespaceExists admits a write only into a namespace that exists'(t) {
    await t.post(core(await t.namespace(), 'configmaps'), { metadata: { name: 'a' } }, brief);
    await t.post(core(`missing-${t.id}`, 'configmaps'), { metadata: { name: 'a' } }, brief);
  },

  async 'ImagePolicyWebhook with defaultAllow admits a pod that its backend failed on'(t) {
    const path = core(await t.namespace(), 'pods');
    const annotations = { pick: ({ metadata }) => metadata.annotations ?? null };
    for (const image of ['broken', 'fine', 'silent']) await t.post(path, pod(image, { containers: [{ name: 'main', image }] }), annotations);
    await t.get(`${path}/broken`, annotations);
  },

  async 'PodTolerationRestriction holds pods to the whitelist of the cluster, unless their namespace has its own'(t) {
    const path = core(await t.namespace(), 'pods');
    const tolerating = (key) => pod(key, { tolerations: [{ key, operator: 'Exists' }] });
    for (const key of ['a', 'b']) await t.post(path, tolerating(key), brief);
    const free = await t.namespace('free', { annotations: { 'scheduler.alpha.kubernetes.io/tolerationsWhitelist': '' } });
    await t.post(core(free, 'pods'), tolerating('b'), brief);
  },
};
