import { perform } from '../../../runtime/client/call.js';

export const CRDS = '/apis/apiextensions.k8s.io/v1/customresourcedefinitions';
export const GADGETS = '/apis/example.com/v1/namespaces/default/gadgets';

export const crdOf = (kind = 'Gadget', plural = `${kind.toLowerCase()}s`) => ({
  apiVersion: 'apiextensions.k8s.io/v1',
  kind: 'CustomResourceDefinition',
  metadata: { name: `${plural}.example.com` },
  spec: {
    group: 'example.com',
    scope: 'Namespaced',
    names: { kind, plural },
    versions: [{ name: 'v1', served: true, storage: true, schema: { openAPIV3Schema: { type: 'object' } } }],
  },
});

export const gadget = (metadata) => ({ apiVersion: 'example.com/v1', kind: 'Gadget', metadata });

export const call = ({ client }, method, path, body) => perform(client, { method, path, body });
