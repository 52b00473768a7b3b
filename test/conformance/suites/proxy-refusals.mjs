// Every address here is loopback or missing, so that no server has anywhere else to dial.
const inNamespace = async (t) => `/api/v1/namespaces/${await t.namespace()}`;

async function ask(t, collection, ids) {
  for (const id of ids) await t.get(`${collection}/${id}/proxy/`);
}

export default {
  async 'a name has at most a scheme and a port'(t) {
    const here = await inNamespace(t);
    for (const collection of [`${here}/pods`, `${here}/services`, '/api/v1/nodes'])
      await ask(t, collection, ['ftp:a:80', 'a:b:c:d', ':80', 'gone', 'gone:80', 'https:gone:']);
  },

  async 'a pod is not dialled on loopback, or without an address'(t) {
    const here = await inNamespace(t);
    await t.peek.post(`${here}/serviceaccounts`, { metadata: { name: 'default' } });
    const spec = { containers: [{ name: 'a', image: 'a' }] };
    for (const [name, ip] of [['none'], ['four', '127.0.0.1'], ['six', '::1']]) {
      await t.setup.post(`${here}/pods`, { metadata: { name }, spec });
      if (ip) await t.setup.mergePatch(`${here}/pods/${name}/status`, { status: { podIP: ip, podIPs: [{ ip }] } });
    }
    await ask(t, `${here}/pods`, ['none', 'four', 'six', 'https:four:1', ':four:']);
    await t.get(`${here}/pods/four/proxy`);
    await t.post(`${here}/pods/four/proxy/a/b`, {});
  },

  async 'a service needs the port, and endpoints'(t) {
    const here = await inNamespace(t);
    for (const name of ['bare', 'empty'])
      await t.setup.post(`${here}/services`, { metadata: { name }, spec: { ports: [{ name: 'web', port: 80 }] } });
    await t.setup.post(`${here}/endpoints`, { metadata: { name: 'empty' } });
    await ask(t, `${here}/services`, ['bare', 'bare:80', 'bare:81', 'bare:web', 'empty', 'empty:80', 'empty:other']);
  },

  async 'a node is not dialled on loopback, or without an address'(t) {
    const [none, local] = [`none-${t.id}`, `local-${t.id}`];
    await t.setup.post('/api/v1/nodes', { metadata: { name: none } });
    const addresses = [{ type: 'InternalIP', address: '127.0.0.1' }];
    await t.setup.post('/api/v1/nodes', { metadata: { name: local }, status: { addresses } });
    await ask(t, '/api/v1/nodes', [none, local, `${local}:1`, `http:${local}:1`]);
  },
};
