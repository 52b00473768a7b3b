import { expect, onTestFinished, test } from 'vitest';
import { readTracingConfig } from '../../../server/config-files/tracing.js';
import { allow, on, reviewed } from '../../conformance/lib/admission.mjs';
import { listen } from '../../conformance/lib/webhook.mjs';
import { connectProxy, egressFile, through } from '../../support/connect-proxy.js';
import { extension, startAggregator } from '../aggregation/extension.js';
import { scratchFiles } from '../authentication/fixtures.js';
import { startCollector } from './collector.js';

const write = scratchFiles();
const HEAD = { apiVersion: 'apiserver.config.k8s.io/v1', kind: 'TracingConfiguration' };
const fileOf = (fields) => write('tracing.json', JSON.stringify({ ...HEAD, ...fields }));
const [TRACE, PARENT] = ['0af7651916cd43dd8448eb211c80319c', 'b7ad6b7169203331'];
const traced = { traceparent: `00-${TRACE}-${PARENT}-01` };
const CONFIG_MAPS = '/api/v1/namespaces/default/configmaps';

async function start(samplingRatePerMillion, { kubernetes = false, proxy, ...options } = {}) {
  const collector = await startCollector(options);
  const endpoint = options.listen ? `unix://${options.listen.path}` : `127.0.0.1:${collector.port}`;
  const server = await startAggregator({
    kubernetes,
    egressSelectorConfigFile:
      proxy && write('egress.json', egressFile(through('controlplane', { tcp: { url: proxy.url } }))),
    tracingConfigFile: fileOf({ endpoint, samplingRatePerMillion }),
  });
  onTestFinished(() => server.close().finally(collector.close));
  return { ...server, spans: collector.spans, endpoint };
}

test("an administrator's trace goes on through storage and webhooks, and is sent at shutdown", async () => {
  const { admin, create, close, spans, errors } = await start(0);
  const seen = [];
  const hook = await listen(({ request }, { headers }) => {
    seen.push(headers.traceparent);
    return reviewed(request.uid, allow());
  });
  onTestFinished(() => hook.close());
  await create('/apis/admissionregistration.k8s.io/v1/validatingwebhookconfigurations', {
    metadata: { name: 'check' },
    webhooks: [
      {
        name: 'check.example.com',
        clientConfig: { url: hook.url, caBundle: hook.caBundle },
        rules: [on(['CREATE'], ['configmaps'])],
        sideEffects: 'None',
        admissionReviewVersions: ['v1'],
      },
    ],
  });
  await admin.post(`${CONFIG_MAPS}?x=1`, { metadata: { name: 'a' } }, traced);
  await admin.get(`${CONFIG_MAPS}/b`, traced);
  await admin.get('/version', { authorization: '', ...traced });
  await close();

  const named = (name) => spans.find((span) => span.name === name);
  const request = named('POST /api/v1/namespaces/{:namespace}/configmaps');
  expect(request).toMatchObject({
    parent: PARENT,
    attributes: {
      'http.target': `${CONFIG_MAPS}?x=1`,
      'http.response.status_code': 201,
      'client.address': '127.0.0.1',
    },
  });
  expect(named('GET /api/v1/namespaces/{:namespace}/configmaps/{:name}').attributes).toMatchObject({
    'http.response.status_code': 404,
  });
  expect(named('Create storage')).toMatchObject({
    parent: request.id,
    attributes: { key: expect.stringMatching(/default\/a$/) },
  });
  expect(named('Call webhook').parent).toBe(request.id);
  expect(seen).toEqual([`00-${TRACE}-${named('Call webhook').id}-01`]);
  expect(named('GET')).toBeUndefined();
  expect(spans.filter(({ trace }) => trace !== TRACE)).toEqual([]);
  expect(errors).toEqual([]);
});

test("anyone else's trace is only linked to", async () => {
  const { admin, close, spans } = await start(1e6, { listen: { path: `${write('otlp', '')}.sock` } });
  await admin.get('/version', { authorization: '', ...traced });
  await close();
  const span = spans.find(({ attributes }) => attributes['url.path'] === '/version');
  expect(span).toMatchObject({ name: 'GET', parent: undefined, links: [TRACE] });
  expect(span.trace).not.toBe(TRACE);
});

test('an extension server continues the trace', async () => {
  const server = await start(0, { kubernetes: true });
  const handle = ({ headers }, response) => response.end(`${headers.traceparent} ${headers.tracestate}`);
  const { reports, becomes } = await extension(server, 'traced', { handle });
  await becomes('Passed');
  const { body } = await server.admin.get(reports, { ...traced, tracestate: 'a=b' });
  expect(body).toMatch(new RegExp(`^00-${TRACE}-(?!${PARENT})\\w{16}-01 a=b$`));
  const fresh = await server.admin.get(reports, { traceparent: 'nonsense', tracestate: 'a=b' });
  expect(fresh.body).toMatch(/^00-\w{32}-\w{16}-00 undefined$/);
});

test('a collector that refuses spans fails neither a request nor the shutdown, and is logged once', async () => {
  const { admin, close, errors } = await start(1e6, { status: 13 });
  const answers = await Promise.all(Array.from({ length: 300 }, () => admin.get(`${CONFIG_MAPS}/a`)));
  expect(new Set(answers.map(({ status }) => status))).toEqual(new Set([404]));
  await close();
  expect(errors).toMatchObject([{ message: 'spans are dropped until the collector takes them' }]);
});

test("spans take the control plane's proxy, and never go round one that refuses", async () => {
  for (const refusal of [undefined, '403 Forbidden']) {
    const proxy = await connectProxy({ refusal });
    const { admin, close, spans, errors, endpoint } = await start(1e6, { proxy });
    await admin.get('/version');
    await close();
    expect(proxy.targets).toContain(endpoint);
    expect(spans.length > 0).toBe(!refusal);
    expect(errors).toMatchObject(refusal ? [{ error: expect.stringContaining(refusal) }] : []);
  }
});

test.each([
  [{ samplingRatePerMillion: -1 }, 'Invalid value: -1: sampling rate must be positive'],
  [{ samplingRatePerMillion: 1000001 }, 'must be less than or equal to one million'],
  [{ samplingRatePerMillion: '5' }, 'must be a whole number'],
  [{ endpoint: 'http://127.0.0.1:1' }, 'unsupported scheme: http'],
  [{ endpoint: '127.0.0.1:x' }, 'endpoint: Invalid value: "127.0.0.1:x"'],
  [{ rate: 1 }, 'unknown field "rate"'],
  [{ kind: 'Policy' }, 'it must have the kind TracingConfiguration'],
])('refuses a file with %j', (fields, message) => {
  expect(() => readTracingConfig(fileOf({ endpoint: '127.0.0.1:1', ...fields }))).toThrow(message);
});
