import { brief, core, pod } from './lib/objects.mjs';

const SELECTOR = 'scheduler.alpha.kubernetes.io/node-selector';
const DEFAULTS = 'scheduler.alpha.kubernetes.io/defaultTolerations';
const WHITELIST = 'scheduler.alpha.kubernetes.io/tolerationsWhitelist';
const pods = async (t, suffix, annotations) => core(await t.namespace(suffix, { annotations }), 'pods');
const field = (name) => ({ pick: ({ spec }) => spec[name] ?? null });
const running = (image, more) => ({ containers: [{ name: 'main', image, ...more }] });

export default {
  async 'AlwaysPullImages sets the policy of new images, and leaves templates alone'(t) {
    const path = await pods(t);
    const policies = { pick: ({ spec }) => [...spec.initContainers, ...spec.containers, ...(spec.ephemeralContainers ?? []), ...spec.volumes].map((each) => each.imagePullPolicy ?? each.image.pullPolicy) };
    const spec = { initContainers: [{ name: 'init', image: 'init:1', imagePullPolicy: 'Never' }], volumes: [{ name: 'v', image: { reference: 'data:1' } }] };
    await t.post(path, pod('a', spec), policies);
    await t.strategicPatch(`${path}/a`, { spec: running('app:2') }, policies);
    await t.strategicPatch(`${path}/a/ephemeralcontainers`, { spec: { ephemeralContainers: [{ name: 'debug', image: 'debug:1' }] } }, policies);
    await t.post(path.replace(/pods$/, 'podtemplates'), { metadata: { name: 'a' }, template: { spec: running('app:1') } }, { pick: ({ template }) => template.spec.containers[0].imagePullPolicy });
  },

  async 'LimitPodHardAntiAffinityTopology admits required anti-affinity only by host'(t) {
    const path = await pods(t);
    const avoiding = (topologyKey) => ({ affinity: { podAntiAffinity: { requiredDuringSchedulingIgnoredDuringExecution: [{ topologyKey, labelSelector: {} }] } } });
    await t.post(path, pod('host', avoiding('kubernetes.io/hostname')), brief);
    await t.post(path, pod('zone', avoiding('topology.kubernetes.io/zone')), brief);
    await t.post(path, pod('soft', { affinity: { podAntiAffinity: { preferredDuringSchedulingIgnoredDuringExecution: [{ weight: 1, podAffinityTerm: { topologyKey: 'zone', labelSelector: {} } }] } } }), brief);
  },

  async 'ExtendedResourceToleration tolerates the taints of extended resources, and of no others'(t) {
    const path = await pods(t, '', { [DEFAULTS]: '' });
    const needing = (limits) => running('app:1', { resources: { limits } });
    const initContainers = [{ name: 'init', image: 'init:1', resources: { limits: { 'example.com/fpga': 1 } } }];
    await t.post(path, pod('a', { ...needing({ 'example.com/gpu': 1 }), initContainers }), field('tolerations'));
    await t.post(path, pod('b', needing({ 'ephemeral-storage': 1 })), field('tolerations'));
    await t.post(path, pod('c', { ...needing({ 'example.com/gpu': 1 }), tolerations: [{ key: 'example.com/gpu', operator: 'Exists', effect: 'NoSchedule' }] }), field('tolerations'));
    await t.mergePatch(`${path}/a`, { metadata: { labels: { a: 'b' } } }, field('tolerations'));
  },

  async 'PodNodeSelector merges the selector of the namespace, or else of the cluster'(t) {
    const selector = field('nodeSelector');
    await t.post(await pods(t, 'a'), pod('a', { nodeSelector: { disk: 'ssd' } }), selector);
    await t.post(await pods(t, 'b', { [SELECTOR]: '' }), pod('a'), selector);
    const path = await pods(t, 'c', { [SELECTOR]: 'pool = own, zone=a' });
    await t.post(path, pod('a', { nodeSelector: { zone: 'a' } }), selector);
    await t.post(path, pod('b', { nodeSelector: { zone: 'b' } }), selector);
    await t.post(await pods(t, 'd', { [SELECTOR]: 'pool' }), pod('a'), selector);
  },

  async 'PodNodeSelector holds a namespace to its whitelist'(t) {
    await t.peek.post('/api/v1/namespaces', { metadata: { name: 'fenced' } });
    await t.post(core('fenced', 'pods'), pod(`a-${t.id}`, { nodeSelector: { disk: 'ssd' } }), field('nodeSelector'));
    await t.post(core('fenced', 'pods'), pod(`b-${t.id}`, { nodeSelector: { disk: 'tape' } }), brief);
    await t.post(core('fenced', 'pods'), pod(`c-${t.id}`, { nodeSelector: { zone: 'a' } }), brief);
  },

  async 'PodTolerationRestriction merges the tolerations of the namespace, or else of the cluster'(t) {
    const tolerations = field('tolerations');
    const plain = await pods(t, 'a');
    await t.post(plain, pod('a'), tolerations);
    await t.post(plain, pod('b', running('app:1', { resources: { requests: { cpu: 1 } } })), tolerations);
    await t.post(plain, pod('c', { tolerations: [{ operator: 'Exists' }] }), tolerations);
    const lasting = (tolerationSeconds) => ({ key: 'a', operator: 'Equal', value: 'b', effect: 'NoExecute', tolerationSeconds });
    const path = await pods(t, 'b', { [DEFAULTS]: JSON.stringify([lasting(60)]) });
    await t.post(path, pod('a', { tolerations: [lasting(30), { key: 'z', operator: 'Exists' }] }), tolerations);
    await t.post(path, pod('b', { tolerations: [lasting(90)] }), tolerations);
    await t.post(path, pod('c', { tolerations: [lasting(60)] }), tolerations);
    await t.post(path, pod('d', { tolerations: [{ ...lasting(90), operator: undefined }] }), tolerations);
    await t.post(path, pod('e', { tolerations: [{ ...lasting(30), operator: undefined }] }), tolerations);
  },

  async 'PodTolerationRestriction holds a namespace to its whitelist'(t) {
    const path = await pods(t, '', { [DEFAULTS]: '', [WHITELIST]: JSON.stringify([{ key: 'a', operator: 'Exists', effect: 'NoSchedule' }]) });
    await t.post(path, pod('a', { tolerations: [{ key: 'a', value: 'b', effect: 'NoSchedule' }] }), brief);
    await t.post(path, pod('b', { tolerations: [{ key: 'a', operator: 'Exists' }] }), brief);
    await t.post(path, pod('c', running('app:1', { resources: { requests: { cpu: 1 } } })), brief);
    await t.jsonPatch(`${path}/a`, [{ op: 'add', path: '/spec/tolerations/-', value: { key: 'b', operator: 'Exists' } }], brief);
  },

  async 'ImagePolicyWebhook asks about the images of a pod'(t) {
    const path = await pods(t);
    const annotations = { 'a.image-policy.k8s.io/ticket': '1', other: '2' };
    await t.post(path, pod('a'), { pick: ({ metadata }) => metadata.annotations ?? null });
    await t.post(path, pod('b', { ...running('banned'), initContainers: [{ name: 'init', image: 'init:1' }] }, { annotations }), brief);
    await t.post(path, pod('c', running('silent')), brief);
    await t.strategicPatch(`${path}/a`, { spec: running('banned') }, brief);
    await t.strategicPatch(`${path}/a/ephemeralcontainers`, { spec: { ephemeralContainers: [{ name: 'debug', image: 'banned' }] } }, brief);
  },

  async 'ImagePolicyWebhook refuses when its backend fails'(t) {
    const { status, body } = await t.peek.post(await pods(t), pod('a', running('broken')));
    t.note('refusal', { status, reason: body.reason, details: body.details });
  },
};
