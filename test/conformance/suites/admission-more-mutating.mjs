import { DRY, configMap, core } from '../lib/access.mjs';
import { ADMISSION, addPolicy, admissionObject, applying, on, patching, policy } from '../lib/admission.mjs';

const data = { pick: (body) => body.data ?? null };
const setData = (entries) => applying(`Object{data: ${entries}}`);
const append = (key) => setData(`{"${key}": object.data.?${key}.orValue("") + "x"}`);
const when = (name) => [{ name: 'named', expression: `object.metadata.name == "${name}"` }];

/** Installs the policies in order, and creates a ConfigMap of each name. */
async function play(t, specs, names) {
  const namespace = await t.namespace();
  for (const [at, spec] of specs.entries()) {
    const name = `${t.id}-${at}`;
    if (at < specs.length - 1) await addPolicy(t, 'Mutating', namespace, name, spec);
    else await policy(t, 'Mutating', namespace, spec, {}, name);
  }
  for (const name of names) await t.post(core(namespace, 'configmaps') + DRY, configMap(name, { data: { k: 'v' } }), data);
}

export default {
  async 'only a policy that asks runs again'(t) {
    const specs = [
      { mutations: [append('never')] },
      { mutations: [append('again')], reinvocationPolicy: 'IfNeeded' },
      { mutations: [append('last')], matchConditions: when('changed') },
    ];
    await play(t, specs, ['changed', 'spared']);
  },

  async 'a policy runs again after a change of its own'(t) {
    await play(t, [{ mutations: [append('again')], reinvocationPolicy: 'IfNeeded' }], ['a']);
  },

  async 'variables follow the object, and an ignored failure skips one mutation'(t) {
    const mutations = [setData('{"a": variables.size}'), setData('{"b": object.absent}'), setData('{"c": variables.size}')];
    const variables = [{ name: 'size', expression: 'string(size(object.data))' }];
    await play(t, [{ failurePolicy: 'Ignore', variables, mutations }], ['a']);
  },

  async 'a mutation that does not fit the kind refuses the write'(t) {
    const cases = {
      unknown: applying('Object{absent: 1}'),
      mistyped: setData('{"a": 1}'),
      misnamed: applying('Object{metadata: Object.spec{}}'),
      atomic: applying('Object{metadata: Object.metadata{ownerReferences: [Object.metadata.ownerReferences{uid: "u"}]}}'),
      'unknown-op': patching('[JSONPatch{op: "zap", path: "/data/k"}]'),
      'patched-unknown': patching('[JSONPatch{op: "add", path: "/absent", value: 1}]'),
      'patched-mistyped': patching('[JSONPatch{op: "add", path: "/data/a", value: 1}]'),
    };
    const specs = Object.entries(cases).map(([name, mutation]) => ({ mutations: [mutation], matchConditions: when(name) }));
    await play(t, specs, Object.keys(cases));
  },

  async 'a mutation is compiled when its policy is written'(t) {
    const mutations = [applying('Object.spec{}'), applying(' '), patching('[]'), setData('params.data'), { patchType: 'Other' }];
    const spec = { reinvocationPolicy: 'Never', matchConstraints: { resourceRules: [on(['CREATE'], ['configmaps'])] }, mutations };
    await t.post(`${ADMISSION}/mutatingadmissionpolicies${DRY}`, admissionObject('MutatingAdmissionPolicy')('a', { spec }));
  },

  async 'a binding names its policy, and cannot match DELETE'(t) {
    const spec = { paramRef: { name: 'a' }, matchResources: { resourceRules: [on(['DELETE'], ['configmaps'])] } };
    const binding = admissionObject('MutatingAdmissionPolicyBinding')('a', { spec });
    await t.post(`${ADMISSION}/mutatingadmissionpolicybindings${DRY}`, binding);
  },
};
