import { core } from './lib/objects.mjs';

export default {
  async 'AlwaysDeny refuses writes and leaves reads alone'(t) {
    await t.post('/api/v1/namespaces', { metadata: { name: t.id } });
    await t.post(core('default', 'configmaps'), { metadata: { name: 'a' } });
    await t.get(core('default', 'secrets'), { pick: ({ items }) => items });
  },
};
