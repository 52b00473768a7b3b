import { expect, test } from 'vitest';
import alwaysPullImages from '../../../plugins/admission/always-pull-images.js';
import denyServiceExternalIPs from '../../../plugins/admission/deny-service-external-ips.js';
import eventRateLimit from '../../../plugins/admission/event-rate-limit.js';
import imagePolicyWebhook from '../../../plugins/admission/image-policy-webhook.js';
import podNodeSelector from '../../../plugins/admission/pod-node-selector.js';
import podTolerationRestriction from '../../../plugins/admission/pod-toleration-restriction.js';

const configured = (value) => ({
  config: value && { value, folder: '/' },
  scheme: { backend: { now: Date.now } },
});

test.each([
  ['limits: must not be empty', eventRateLimit, undefined],
  ['limits[0].type: must be one of', eventRateLimit, { limits: [{ type: 'constructor', qps: 1, burst: 1 }] }],
  ['limits[0].burst: must be positive', eventRateLimit, { limits: [{ type: 'User', qps: 1 }] }],
  [
    'limits[0].qps: must be a whole number',
    eventRateLimit,
    { limits: [{ type: 'User', qps: -1, burst: 1 }] },
  ],
  ['imagePolicy.kubeConfigFile: Required value', imagePolicyWebhook, undefined],
  [
    'imagePolicy.allowTTL: must be at most 1800',
    imagePolicyWebhook,
    { imagePolicy: { kubeConfigFile: 'a', allowTTL: 1801 } },
  ],
  [
    'podNodeSelectorPluginConfig.a: invalid selector',
    podNodeSelector,
    { podNodeSelectorPluginConfig: { a: 'b' } },
  ],
  ['whitelist[0].operator', podTolerationRestriction, { whitelist: [{ key: 'a', operator: 'Near' }] }],
  ['unknown field "defaults"', podTolerationRestriction, { defaults: [] }],
])('a wrong config is refused with %s', async (message, make, value) => {
  await expect(async () => make(configured(value))).rejects.toThrow(message);
});

test('EventRateLimit forgets the buckets beyond its cache size', () => {
  const { validate } = eventRateLimit(
    configured({ limits: [{ type: 'Namespace', qps: 1, burst: 1, cacheSize: 1 }] }),
  );
  const send = (...namespaces) => namespaces.forEach((namespace) => validate({ namespace, object: {} }));
  send('a', 'b', 'a');
  expect(() => send('a', 'a', 'a')).toThrow('limit reached on type Namespace for key a');
});

test('a Service from before DenyServiceExternalIPs may lose addresses, but not swap them', () => {
  const update = (...externalIPs) =>
    denyServiceExternalIPs().validate({
      resource: { group: '', plural: 'services' },
      object: { spec: { externalIPs } },
      oldObject: { spec: { externalIPs: ['192.0.2.1', '192.0.2.2'] } },
    });
  update('192.0.2.2');
  expect(() => update('192.0.2.3')).toThrow('Use of external IPs is denied');
});

test('AlwaysPullImages refuses a policy that was changed after it, unless the image is not new', () => {
  const object = { spec: { containers: [{ image: 'a', imagePullPolicy: 'Never' }] } };
  const request = { resource: { group: '', plural: 'pods' }, object };
  const { validate } = alwaysPullImages();
  validate({ ...request, oldObject: object });
  expect(() => validate(request)).toThrow('spec.containers[0].imagePullPolicy: Unsupported value: "Never"');
});
