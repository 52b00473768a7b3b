// The paths and objects that the steps share. All that has a namespace is in `shop`.

export const CORE = '/api/v1/namespaces/shop';
export const inShop = (group, rest) => `/apis/${group}/v1/namespaces/shop/${rest}`;
export const podsOf = (app) => `${CORE}/pods?labelSelector=app%3D${app}`;

export const object = (apiVersion, kind, name, rest) => ({ apiVersion, kind, metadata: { name }, ...rest });
const selector = (app) => ({ matchLabels: { app } });
export const template = (app, spec) => ({
  metadata: { labels: { app } },
  spec: { containers: [{ name: 'main', image: 'app:1', resources: { requests: { cpu: '100m' } } }], ...spec },
});
export const workload = (kind, name, spec) =>
  object('apps/v1', kind, name, { spec: { selector: selector(name), template: template(name), ...spec } });

export const claimSpec = (storageClassName) => ({
  storageClassName,
  accessModes: ['ReadWriteOnce'],
  resources: { requests: { storage: '1Gi' } },
});
export const volume = (name, storageClassName) =>
  object('v1', 'PersistentVolume', name, {
    spec: {
      storageClassName,
      accessModes: ['ReadWriteOnce'],
      capacity: { storage: '1Gi' },
      hostPath: { path: `/volumes/${name}` },
    },
  });
