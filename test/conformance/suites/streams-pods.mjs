const container = (name) => ({ name, image: 'app:1' });
const LOOPBACK = [{ type: 'InternalIP', address: '127.0.0.1' }];
const SPDY = { connection: 'Upgrade', upgrade: 'SPDY/3.1', 'x-stream-protocol-version': 'v4.channel.k8s.io' };

/** A pod on a node whose kubelet is a local stand-in. `asked` collects what that kubelet was asked for. */
async function podOnNode(t, { spec, addresses = LOOPBACK, answer } = {}) {
  const asked = [];
  const kubelet = await t.webhook((_, request, response) => {
    asked.push(request.url);
    return answer ? answer(response) : void response.setHeader('content-type', 'text/plain').end('one\n');
  });
  const nodeName = `node-${t.id}`;
  const Port = Number(new URL(kubelet.url).port);
  const status = { addresses, daemonEndpoints: { kubeletEndpoint: { Port } } };
  await t.setup.post('/api/v1/nodes', { metadata: { name: nodeName }, status });
  const namespace = await t.namespace();
  await t.peek.post(`/api/v1/namespaces/${namespace}/serviceaccounts`, { metadata: { name: 'default' } });
  const pods = `/api/v1/namespaces/${namespace}/pods`;
  await t.setup.post(pods, { metadata: { name: 'a' }, spec: { containers: [container('app')], nodeName, ...spec } });
  return { url: `${pods}/a`, asked };
}

/** The reference closes a connection whose upgrade it has refused, without saying so. */
async function refusedUpgrade(t, path) {
  const reply = await t.peek.post(path, undefined, { headers: SPDY });
  await t.peek.get('/version').catch(() => {});
  return { status: reply.status, text: reply.body.message ?? reply.body };
}

const refusing = (code, text) => (response) => void response.writeHead(code, { 'content-type': 'text/plain' }).end(text);

export default {
  async 'log options are checked'(t) {
    const { url } = await podOnNode(t);
    for (const query of [
      'limitBytes=0',
      'sinceSeconds=0',
      'sinceSeconds=5&sinceTime=2020-01-01T00:00:00Z',
      'sinceSeconds=-5&sinceTime=2020-01-01T00:00:00Z&tailLines=-2&limitBytes=-1',
      'stream=Stdout',
      'stream=',
      'stream=Stderr&tailLines=1',
    ])
      await t.get(`${url}/log?${query}`);
    for (const query of ['sinceTime=yesterday', 'tailLines=many'])
      t.note(query, (await t.peek.get(`${url}/log?${query}`)).status);
  },

  async 'the kubelet is asked only for what matters to it'(t) {
    const { url, asked } = await podOnNode(t);
    for (const query of [
      'sinceTime=2020-01-01T02:00:00.5%2B02:00',
      'follow=false&previous=0&tailLines=0',
      'insecureSkipTLSVerifyBackend=true&other=1&container=',
      'stream=All',
    ])
      await t.get(`${url}/log?${query}`);
    t.note('asked', asked);
  },

  async 'init and ephemeral containers can be named'(t) {
    const { url, asked } = await podOnNode(t, { spec: { initContainers: [container('init')] } });
    await t.setup.strategicPatch(`${url}/ephemeralcontainers`, { spec: { ephemeralContainers: [container('debug')] } });
    for (const name of ['', 'init', 'debug', '..%2F..']) await t.get(`${url}/log?container=${name}`);
    t.note('asked', asked);
  },

  async 'the choice of containers is spelt out'(t) {
    const spec = { initContainers: [container('init')], containers: [container('app'), container('side')] };
    const { url } = await podOnNode(t, { spec });
    await t.setup.strategicPatch(`${url}/ephemeralcontainers`, { spec: { ephemeralContainers: [container('debug')] } });
    for (const path of ['log', 'exec?command=ls&stdout=1', 'attach?stdout=1', 'exec?container=other'])
      await t.get(`${url}/${path}`);
  },

  async 'a pod whose node is missing'(t) {
    const { url } = await podOnNode(t, { spec: { nodeName: 'missing' } });
    for (const path of ['log', 'exec?command=ls&stdout=1', 'attach?stdout=1', 'portforward']) await t.get(`${url}/${path}`);
  },

  async 'a node without an address'(t) {
    const { url } = await podOnNode(t, { addresses: [] });
    for (const path of ['log', 'exec?command=ls&stdout=1']) await t.get(`${url}/${path}`);
  },

  async 'a pod without a node'(t) {
    const { url } = await podOnNode(t, { spec: { nodeName: undefined } });
    for (const path of ['log?container=other', 'log?tailLines=-1', 'exec?container=other', 'attach', 'portforward'])
      await t.get(`${url}/${path}`);
  },

  async "a kubelet's refusals of a log"(t) {
    let code;
    const { url } = await podOnNode(t, { answer: (response) => refusing(code, 'not now\n')(response) });
    for (code of [204, 206, 401, 403, 404, 405, 406, 409, 410, 415, 422, 429, 500, 502, 503, 504]) await t.get(`${url}/log`);
  },

  async "a kubelet's redirect is not followed"(t) {
    const answer = (response) => void response.writeHead(302, { location: '/elsewhere' }).end();
    const { url, asked } = await podOnNode(t, { answer });
    await t.get(`${url}/log`);
    t.note('exec', await refusedUpgrade(t, `${url}/exec?command=ls&stdout=true`));
    t.note('asked', asked);
  },

  async "a kubelet's refusal of a session comes in place of the upgrade"(t) {
    const { url, asked } = await podOnNode(t, { answer: refusing(404, 'container not found') });
    for (const path of [
      'exec?command=ls&command=-l+a%26b&stdout=true&stderr=true&stdin=true',
      'exec?command=sh&stdin=true&stdout=true&tty=true',
      'exec?command=ls',
      'attach?stdout=true',
      'portforward',
      'portforward?ports=80,81',
    ])
      t.note(path, await refusedUpgrade(t, `${url}/${path}`));
    t.note('asked', asked);
  },
};
