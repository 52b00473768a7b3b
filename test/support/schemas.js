/** A CRD in `shop.example.com`. `versions` maps each name to what the version has; the first is stored. */
export function crd(kind, versions, spec = {}) {
  const plural = `${kind.toLowerCase()}s`;
  const group = spec.group ?? 'shop.example.com';
  return {
    apiVersion: 'apiextensions.k8s.io/v1',
    kind: 'CustomResourceDefinition',
    metadata: { name: `${plural}.${group}` },
    spec: {
      group,
      scope: 'Namespaced',
      names: { kind, plural },
      versions: Object.entries(versions).map(([name, { properties, root, ...rest }], index) => ({
        name,
        served: true,
        storage: index === 0,
        schema: { openAPIV3Schema: { type: 'object', properties, ...root } },
        ...rest,
      })),
      ...spec,
    },
  };
}

export const object = (properties, more) => ({ type: 'object', properties, ...more });

/** The text of a schema file for a kind with one version, whose spec has these fields. */
export const schemaFile = (kind, fields, version) =>
  JSON.stringify(crd(kind, { v1: { properties: { spec: object(fields) }, ...version } }));
