export const string = { type: 'string' };
export const integer = { type: 'integer' };
export const object = (properties, more) => ({ type: 'object', properties, ...more });
export const array = (items, more) => ({ type: 'array', items, ...more });

export function version(name, spec = object({ size: integer }), more = {}) {
  return {
    name,
    served: true,
    storage: name === 'v1',
    schema: { openAPIV3Schema: object({ spec }) },
    ...more,
  };
}

/** A valid CRD, with further keys of its own `spec`. */
export function crd({ kind = 'Widget', group = 'shop.test', names, ...more } = {}) {
  const plural = names?.plural ?? `${kind.toLowerCase()}s`;
  return {
    apiVersion: 'apiextensions.k8s.io/v1',
    kind: 'CustomResourceDefinition',
    metadata: { name: group ? `${plural}.${group}` : plural },
    spec: {
      group,
      scope: 'Namespaced',
      names: { kind, plural, ...names },
      versions: [version('v1')],
      ...more,
    },
  };
}

/** A CRD whose objects have this schema for their `spec`. */
export const withSpec = (spec, more) => crd({ versions: [version('v1', spec)], ...more });

/** A CRD whose one version has these further keys. */
export const withVersion = (more) => crd({ versions: [version('v1', undefined, more)] });

export const withRoot = (openAPIV3Schema, more) => withVersion({ schema: { openAPIV3Schema }, ...more });
