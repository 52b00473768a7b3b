export const core = (namespace, plural) => `/api/v1/namespaces/${namespace}/${plural}`;
export const pod = (name, spec = {}, metadata = {}) => ({
  metadata: { name, ...metadata },
  spec: { containers: [{ name: 'main', image: 'app:1' }], ...spec },
});
/** Records only that a request was admitted. */
export const brief = { pick: () => 'admitted' };
