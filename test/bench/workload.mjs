import { crd } from '../conformance/lib/kinds.mjs';

const text = { type: 'string', maxLength: 253 };
const port = {
  type: 'object',
  required: ['name', 'port'],
  properties: {
    name: { type: 'string', maxLength: 63, pattern: '^[a-z]([-a-z0-9]*[a-z0-9])?$' },
    port: { type: 'integer', minimum: 1, maximum: 65535 },
    protocol: { type: 'string', enum: ['TCP', 'UDP'], default: 'TCP' },
  },
};
const spec = {
  type: 'object',
  required: ['image'],
  'x-kubernetes-validations': [{ rule: 'self.minReplicas <= self.maxReplicas' }],
  properties: {
    image: text,
    revision: { type: 'integer' },
    minReplicas: { type: 'integer', default: 1 },
    maxReplicas: { type: 'integer', default: 10 },
    ports: {
      type: 'array',
      maxItems: 32,
      items: port,
      'x-kubernetes-list-type': 'map',
      'x-kubernetes-list-map-keys': ['name'],
    },
    settings: { type: 'object', additionalProperties: text },
  },
};
const status = { type: 'object', properties: { phase: text } };

export const kind = crd('bench.example.com', 'Gadget', { spec, status }, { subresources: { status: {} } });

/** About 1.7 kB once stored, managed fields included. */
export const gadget = (index, revision = 0) => ({
  apiVersion: 'bench.example.com/v1',
  kind: 'Gadget',
  metadata: { name: `gadget-${index}`, labels: { app: 'bench', shard: `s${index % 100}` } },
  spec: {
    image: `example.com/team/gadget:1.${index}`,
    revision,
    ports: ['http', 'metrics', 'admin'].map((name, offset) => ({ name, port: 8000 + offset })),
    settings: Object.fromEntries(
      Array.from({ length: 8 }, (_, key) => [`setting-${key}`, `value ${key} of gadget ${index}`]),
    ),
  },
});

export const PATH = '/apis/bench.example.com/v1/namespaces/default/gadgets';

export const createGadget = (api, index) => api.call('POST', PATH, gadget(index));
export const getGadget = (api, index) => api.call('GET', `${PATH}/gadget-${index}`);
export const patchGadget = (api, index, revision) =>
  api.call('PATCH', `${PATH}/gadget-${index}`, { spec: { revision } }, 'application/merge-patch+json');
/** Lists a hundredth of the gadgets, by label. */
export const listShard = (api, index) => api.call('GET', `${PATH}?labelSelector=shard%3Ds${index % 100}`);
