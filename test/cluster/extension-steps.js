// Steps in which the programs work with what users add to a cluster: kinds, policies, devices and signers.
import { join } from 'node:path';
import { succeed } from '../support/commands.js';
import { CORE, inShop, object, template } from './objects.js';

const NEW_REQUEST = 'req -new -newkey ed25519 -nodes -subj /CN=alice -keyout';

const gadgets = object('apiextensions.k8s.io/v1', 'CustomResourceDefinition', 'gadgets.example.com', {
  spec: {
    group: 'example.com',
    scope: 'Namespaced',
    names: { kind: 'Gadget', plural: 'gadgets' },
    versions: [{ name: 'v1', served: true, storage: true, schema: { openAPIV3Schema: { type: 'object' } } }],
  },
});

export const extensionSteps = {
  async 'a policy is type-checked against the OpenAPI documents'(t) {
    const rule = {
      apiGroups: ['apps'],
      apiVersions: ['v1'],
      operations: ['CREATE'],
      resources: ['deployments'],
    };
    const validations = ['object.spec.replicas < 9', 'object.spec.replica < 9'].map((expression) => ({
      expression,
    }));
    const spec = { matchConstraints: { resourceRules: [rule] }, validations };
    await t.apply(object('admissionregistration.k8s.io/v1', 'ValidatingAdmissionPolicy', 'small', { spec }));
    await t.until(
      '/apis/admissionregistration.k8s.io/v1/validatingadmissionpolicies/small',
      ({ status }) => status?.typeChecking?.expressionWarnings?.map(({ fieldRef }) => fieldRef),
      ['spec.validations[1].expression'],
    );
  },

  async 'a pod gets a device through a claim of its own'(t) {
    const resource = (...args) => object('resource.k8s.io/v1', ...args);
    const pool = { name: 'all', generation: 1, resourceSliceCount: 1 };
    const requests = [{ name: 'card', exactly: { deviceClassName: 'cards' } }];
    const resourceClaims = [{ name: 'card', resourceClaimTemplateName: 'card' }];
    await t.apply(
      resource('DeviceClass', 'cards', { spec: {} }),
      resource('ResourceSlice', 'cards', {
        spec: { driver: 'cards.example.com', pool, allNodes: true, devices: [{ name: 'first' }] },
      }),
      resource('ResourceClaimTemplate', 'card', { spec: { spec: { devices: { requests } } } }),
    );
    await t.apply(object('v1', 'Pod', 'player', { spec: template('player', { resourceClaims }).spec }));
    await t.until(`${CORE}/pods/player`, ({ status }) => status.phase, 'Running');
    const claims = inShop('resource.k8s.io', 'resourceclaims');
    const devices = ({ items }) => items.map(({ status }) => status.allocation?.devices.results[0].device);
    await t.until(claims, devices, ['first']);
    await t.patiently('delete pod/player');
    await t.until(claims, devices, []);
  },

  async 'an approved request for a certificate is signed'(t) {
    const request = btoa(await succeed('openssl', [...NEW_REQUEST.split(' '), join(t.folder, 'alice.key')]));
    const spec = { request, signerName: 'kubernetes.io/kube-apiserver-client', usages: ['client auth'] };
    await t.apply(object('certificates.k8s.io/v1', 'CertificateSigningRequest', 'alice', { spec }));
    await t.kubectl('certificate approve alice');
    const path = '/apis/certificates.k8s.io/v1/certificatesigningrequests/alice';
    await t.until(path, ({ status }) => Boolean(status.certificate), true);
  },

  async 'an object of a new kind is collected with its owner'(t) {
    await t.apply(gadgets, object('v1', 'ConfigMap', 'owner'));
    await t.patiently(`wait crd/${gadgets.metadata.name} --for=condition=Established`);
    const { uid } = (await t.get(`${CORE}/configmaps/owner`)).metadata;
    const ownerReferences = [{ apiVersion: 'v1', kind: 'ConfigMap', name: 'owner', uid }];
    await t.apply({
      apiVersion: 'example.com/v1',
      kind: 'Gadget',
      metadata: { name: 'part', ownerReferences },
    });
    await t.kubectl('delete configmap/owner');
    await t.gone(inShop('example.com', 'gadgets/part'));
  },
};
