import { DRY, configMap, core, grant, rule, untilStatus, verdict } from '../lib/access.mjs';
import { ADMISSION, admissionObject, on, policy } from '../lib/admission.mjs';

const WARN = { validationActions: ['Warn'] };
const paramKind = { apiVersion: 'v1', kind: 'ConfigMap' };
const checks = (...expressions) => expressions.map((expression) => ({ expression }));
const saying = (...texts) => texts.map((messageExpression) => ({ expression: 'false', messageExpression }));
const matchConstraints = { resourceRules: [on(['CREATE'], ['nothings'])] };

/** Installs a policy, and records the dry-run creation of a ConfigMap under it. */
async function attempt(t, spec, binding, name = t.id) {
  const namespace = await t.namespace(name === t.id ? '' : name.slice(-1));
  await policy(t, 'Validating', namespace, spec, binding, name);
  await t.post(core(namespace, 'configmaps') + DRY, configMap('a', { data: { k: 'v' } }), verdict());
}

const submit = (t, kind, plural, spec, options) =>
  t.post(`${ADMISSION}/${plural}${DRY}`, admissionObject(kind)('a', { spec }), verdict(options));
const submitBinding = (t, spec, options) =>
  submit(t, 'ValidatingAdmissionPolicyBinding', 'validatingadmissionpolicybindings', { policyName: 'a', ...WARN, ...spec }, options);
const submitPolicy = (t, spec, options) =>
  submit(t, 'ValidatingAdmissionPolicy', 'validatingadmissionpolicies', { matchConstraints, validations: checks('true'), ...spec }, options);

export default {
  async 'each part of a policy is checked'(t) {
    await submitPolicy(t, { matchConstraints: undefined, failurePolicy: 'x', paramKind: {} });
    for (const apiVersion of ['a/b/c', 'A_/1', 'a/']) await submitPolicy(t, { paramKind: { apiVersion, kind: 'a_b' } });
    await submitPolicy(t, {
      validations: [
        {},
        { expression: ' object.x ' },
        { expression: 'true', message: ' ', reason: 'x', messageExpression: ' ' },
        { expression: 'true', message: 'a\nb', messageExpression: 'authorizer.path("/").check("get").reason()' },
      ],
    });
    await submitPolicy(t, {
      variables: [{}, { name: 'a-b', expression: 'variables.r' }, { name: 'in', expression: '1' }, { name: 'r', expression: 'request' }],
      matchConditions: [{ name: 'a', expression: 'variables.r == 1' }, { name: 'a' }],
      validations: checks('variables.r', 'request.uid == ""'),
    });
    const annotation = (key, valueExpression) => ({ key, valueExpression });
    await submitPolicy(t, { auditAnnotations: [{}, annotation('k', '1'), annotation('k', 'null')] });
    await submitPolicy(t, { matchConstraints: { matchPolicy: 'x', resourceRules: [{ resourceNames: ['a', 'a', 'b/c'] }] } });
  },

  async 'each part of a binding is checked'(t) {
    await submitBinding(t, { policyName: 'A_', validationActions: ['x', 'Deny', 'Deny'], paramRef: {} });
    await submitBinding(t, { paramRef: { name: 'a/b', parameterNotFoundAction: 'x' } });
  },

  async 'the author of a policy or a binding must be able to read its parameters'(t) {
    const namespace = await t.namespace();
    const as = { as: `author-${t.id}` };
    await grant(t, undefined, as.as, [rule(['create'], ['*'], { apiGroups: ['admissionregistration.k8s.io'] })]);
    await grant(t, namespace, as.as, [rule(['get'], ['configmaps'])]);
    await policy(t, 'Validating', namespace, { paramKind, validations: checks('true') }, null);
    await submitPolicy(t, { paramKind }, as);
    const bind = (policyName, paramRef) =>
      submitBinding(t, { policyName, paramRef: { namespace, parameterNotFoundAction: 'Deny', ...paramRef } }, as);
    await bind(t.id, { name: 'a' });
    await bind(t.id, { name: 'a', namespace: 'default' });
    await bind(t.id, { selector: {} });
    await bind('absent', { name: 'a' });
    await bind(`ready-${t.id}`, { name: 'a' });
  },

  async 'the authorizer answers about paths, service accounts and the request itself'(t) {
    const validations = checks(
      '!authorizer.path("/healthz").check("get").allowed()',
      '!authorizer.requestResource.check("delete").allowed()',
      'authorizer.serviceAccount("default", "a").group("").resource("secrets").labelSelector("a=b").check("list").allowed()',
      'authorizer.requestResource.check("get").errored()',
      'authorizer.path("").check("get").allowed()',
      '["a", "b", "c"].all(verb, authorizer.requestResource.check(verb).allowed())',
    );
    await attempt(t, { validations }, WARN);
  },

  async 'errors in variables and match conditions follow the actions of the binding'(t) {
    const variables = [{ name: 'bad', expression: 'object.data.absent' }];
    await attempt(t, { variables, validations: checks('variables.bad == 1', 'variables.bad == 1 || true') }, WARN);
    const matchConditions = ['a', 'b'].map((name) => ({ name, expression: `object.data.${name} == ""` }));
    await attempt(t, { matchConditions, validations: checks('true') }, WARN, `${t.id}-b`);
  },

  async 'a binding without a reference gives null parameters'(t) {
    await attempt(t, { paramKind, validations: saying('string(params == null)', '"a\\nb"', 'string(request.options.kind)') }, WARN);
  },

  async 'a fault of configuration or of an annotation refuses even under Warn'(t) {
    const validations = checks('true');
    await attempt(t, { paramKind: { apiVersion: 'v1', kind: 'Absent' }, validations }, WARN);
    await attempt(t, { auditAnnotations: [{ key: 'k', valueExpression: 'string(object.data.absent)' }] }, WARN, `${t.id}-b`);
    const namespace = await t.namespace('c');
    const paramRef = { name: 'a', namespace: 'default', parameterNotFoundAction: 'Allow' };
    const spec = { paramKind: { apiVersion: 'v1', kind: 'Namespace' }, validations };
    await policy(t, 'Validating', namespace, spec, { ...WARN, paramRef }, `${t.id}-c`);
    const path = core(namespace, 'configmaps') + DRY;
    await untilStatus(t, 422, () => t.peek.post(path, configMap('a')));
    await t.post(path, configMap('a'), verdict());
  },
};
