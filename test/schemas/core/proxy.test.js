import { afterAll, beforeAll, expect, test } from 'vitest';
import { startProxied } from '../../support/proxied.js';

const HERE = '/api/v1/namespaces/default';
const NODES = '/api/v1/nodes';

let server;
let made = 0;
beforeAll(async () => {
  server = await startProxied({ kubernetes: true });
  await server.client.post(`${HERE}/serviceaccounts`, { metadata: { name: 'default' } });
});
afterAll(() => server.close());

async function create(path, body, name = `made-${made++}`) {
  const answer = await server.client.post(path, { metadata: { name }, ...body });
  expect(answer.status, answer.body.message).toBe(201);
  return name;
}

async function pod(ip, ports = [{ containerPort: 8080 }]) {
  const containers = [
    { name: 'a', image: 'a' },
    { name: 'b', image: 'b', ports },
  ];
  const name = await create(`${HERE}/pods`, { spec: { containers } });
  const body = { status: { podIP: ip, podIPs: [{ ip }] } };
  const type = { 'content-type': 'application/merge-patch+json' };
  expect((await server.client.request('PATCH', `${HERE}/pods/${name}/status`, body, type)).status).toBe(200);
  return name;
}

const node = (address) => create(NODES, { status: { addresses: [{ type: 'InternalIP', address }] } });
const refTo = (name) => ({ kind: 'Pod', namespace: 'default', name });

async function service(subset) {
  const name = await create(`${HERE}/services`, { spec: { ports: [{ name: 'web', port: 80 }] } });
  return create(
    `${HERE}/endpoints`,
    { subsets: [{ ...subset, ports: [{ name: 'web', port: 9090 }] }] },
    name,
  );
}

/** The address that was dialled, or else the refusal. */
async function outcome(path) {
  const { status, body } = await server.client.get(`${path}/proxy/`);
  const dialled = server.dialled.splice(0);
  expect(dialled).toHaveLength(status === 200 ? 1 : 0);
  return dialled[0] ?? `${status} ${body.message}`;
}

test('a pod is reached at its first port, the one asked for, or that of the scheme', async () => {
  const [name, bare] = [await pod('192.0.2.1'), await pod('2001:db8::1', [])];
  expect(await outcome(`${HERE}/pods/${name}`)).toBe('192.0.2.1 8080');
  expect(await outcome(`${HERE}/pods/${name}:81`)).toBe('192.0.2.1 81');
  expect(await outcome(`${HERE}/pods/${name}:65536`)).toMatch(/^400 invalid port/);
  expect(await outcome(`${HERE}/pods/${bare}`)).toBe('2001:db8::1 80');
  expect(await outcome(`${HERE}/pods/https:${bare}:`)).toBe('2001:db8::1 443');
});

test.each(['127.0.0.2', '::1', '0.0.0.0', '169.254.7.7', 'fe80::7', '224.0.0.7'])(
  'no pod is dialled at %s',
  async (ip) => {
    expect(await outcome(`${HERE}/pods/${await pod(ip)}`)).toBe('400 address not allowed');
  },
);

test.each(['127.0.0.2', '::ffff:127.0.0.1', '127.0.0.01', 'localhost', '169.254.7.7'])(
  'no node is dialled at %s',
  async (address) => {
    expect(await outcome(`${NODES}/${await node(address)}`)).toBe('400 address not allowed');
  },
);

test('a node is reached at its kubelet over TLS, or at another port', async () => {
  const name = await node('192.0.2.2');
  expect(await outcome(`${NODES}/${name}`)).toBe('192.0.2.2 10250');
  expect(await outcome(`${NODES}/http:${name}:10250`)).toBe('192.0.2.2 10250');
  expect(await outcome(`${NODES}/${name}:9100`)).toBe('192.0.2.2 9100');
});

test("a service is reached at a ready pod, by its port's name or number", async () => {
  const name = await service({
    addresses: [{ ip: '192.0.2.3', targetRef: refTo(await pod('192.0.2.3')) }, { ip: '192.0.2.4' }],
  });
  expect(await outcome(`${HERE}/services/${name}:web`)).toBe('192.0.2.3 9090');
  expect(await outcome(`${HERE}/services/${name}:80`)).toBe('192.0.2.3 9090');
  expect(await outcome(`${HERE}/services/${name}`)).toMatch(/^503 no endpoints/);
});

test('an endpoint is not dialled unless it is ready and its pod has that address', async () => {
  const targetRef = refTo(await pod('192.0.2.5'));
  const name = await service({
    notReadyAddresses: [{ ip: '192.0.2.5', targetRef }],
    addresses: [
      { ip: '192.0.2.6', targetRef },
      { ip: '192.0.2.7' },
      { ip: '192.0.2.8', targetRef: refTo('../gone') },
    ],
  });
  expect(await outcome(`${HERE}/services/${name}:web`)).toBe(
    `503 no endpoints available for service "${name}:web"`,
  );
});
