import { DRY, configMap, core, outcome, verdict } from '../lib/access.mjs';
import { ADMISSION, add, admissionObject, allow, hookEntry, on, patch, reviewed, webhooks } from '../lib/admission.mjs';

const base64 = (text) => Buffer.from(text).toString('base64');
const setData = patch(add('/data', { k: 'v' }));
const data = { pick: (body) => body.data ?? null };

async function given(t, type, hooks) {
  const namespace = await t.namespace();
  return { namespace, seen: await webhooks(t, type, namespace, hooks), path: core(namespace, 'configmaps') };
}

export default {
  async 'an answer must agree with itself about its patch'(t) {
    const answers = { untyped: allow({ patch: setData.patch }), empty: allow({ patchType: 'JSONPatch' }) };
    const raw = ({ request }) => reviewed(request.uid, answers[request.name]);
    const { path } = await given(t, 'Mutating', { change: { raw } });
    for (const name of Object.keys(answers)) await t.post(path, configMap(name));
  },

  async 'a validating webhook may not patch, and must give a response of the right type'(t) {
    const answers = {
      patching: (uid) => reviewed(uid, setData),
      absent: (uid) => ({ ...reviewed(uid), response: undefined }),
      untyped: (uid) => ({ response: allow({ uid }) }),
    };
    const { path } = await given(t, 'Validating', { check: { raw: ({ request }) => answers[request.name](request.uid) } });
    for (const name of Object.keys(answers)) await t.post(path, configMap(name));
  },

  async 'Ignore forgives an answer that cannot be read, but no patch that does not fit'(t) {
    const answers = {
      garbled: { ...setData, patch: base64('{') },
      merge: { ...setData, patchType: 'Merge' },
      mistyped: { allowed: 'no' },
      missing: patch({ op: 'remove', path: '/data/k' }),
      number: patch(add('/data', { k: 1 })),
    };
    const { path } = await given(t, 'Mutating', { change: { answer: ({ name }) => answers[name], failurePolicy: 'Ignore' } });
    for (const name of Object.keys(answers)) outcome(t, name, await t.peek.post(path, configMap(name)));
  },

  async 'an answer in v1beta1 needs no uid, type or patchType'(t) {
    const raw = ({ apiVersion }) => (t.note('apiVersion', apiVersion), { response: allow({ patch: setData.patch }) });
    const { path } = await given(t, 'Mutating', { change: { raw, admissionReviewVersions: ['v9', 'v1beta1', 'v1'] } });
    await t.post(path, configMap('a'), data);
  },

  async 'a delete cannot be patched'(t) {
    const { path } = await given(t, 'Mutating', { change: { answer: () => setData, rules: [on(['DELETE'], ['configmaps'])] } });
    await t.setup.post(path, configMap('a'));
    await t.delete(`${path}/a`);
  },

  async 'a Namespace is reviewed as being in itself, and is cluster-scoped in its subresources too'(t) {
    const rules = [on(['UPDATE'], ['namespaces/*'], { scope: 'Cluster' })];
    const { namespace, seen } = await given(t, 'Validating', { check: { rules } });
    for (const suffix of ['', '/status']) {
      await t.setup.mergePatch(`/api/v1/namespaces/${namespace}${suffix}`, { metadata: { annotations: { a: suffix } } });
      const { name, namespace: where, subResource = '' } = seen.at(-1);
      t.note('request', { name, where, subResource });
    }
  },

  async 'a selector sees the labels that an earlier webhook has added'(t) {
    const { path } = await given(t, 'Mutating', {
      label: { answer: () => patch(add('/metadata/labels', { a: 'b' })) },
      fill: { answer: () => setData, objectSelector: { matchLabels: { a: 'b' } } },
    });
    await t.post(path, configMap('a'), data);
  },

  async 'validating webhooks are called side by side'(t) {
    const waiting = [];
    const answer = () =>
      new Promise((resolve) => {
        if (waiting.push(resolve) === 2) for (const each of waiting) each(allow());
      });
    const { path } = await given(t, 'Validating', { one: { answer }, two: { answer } });
    await t.post(path, configMap('a'), verdict());
  },

  async 'a configuration counts its changes, and needs its version to be updated'(t) {
    const entry = hookEntry('check', { url: 'https://127.0.0.1/' }, 'none', { rules: [] });
    const configuration = admissionObject('ValidatingWebhookConfiguration')(t.id, { webhooks: [entry] });
    const path = `${ADMISSION}/validatingwebhookconfigurations`;
    const pick = (body) => body.metadata.generation;
    await t.post(path, configuration, { pick });
    await t.mergePatch(`${path}/${t.id}`, { metadata: { labels: { a: 'b' } } }, { pick });
    await t.mergePatch(`${path}/${t.id}`, { webhooks: [] }, { pick });
    outcome(t, 'without a version', await t.peek.put(`${path}/${t.id}`, configuration));
  },

  async 'every fault of a configuration is reported'(t) {
    const entry = hookEntry('check', {}, 'none', {
      name: '',
      clientConfig: { service: { port: 0, path: 'a//b' } },
      reinvocationPolicy: 'Always',
      admissionReviewVersions: ['v1', 'v1'],
      objectSelector: { matchExpressions: [{ key: 'a', operator: 'In' }] },
      rules: [{}, on(['CREATE'], ['', '*', 'pods', 'a/*', 'a/b', '*/c', 'd/c'], { apiVersions: ['*', ''] }), on(['*'], ['pods', '*'])],
      matchConditions: [
        { name: 'a', expression: ' ' },
        { name: 'b', expression: 'params.a' },
        { name: 'b', expression: 'object.a' },
      ],
    });
    const configuration = admissionObject('MutatingWebhookConfiguration')('a', { webhooks: [entry] });
    await t.post(`${ADMISSION}/mutatingwebhookconfigurations${DRY}`, configuration);
  },
};
