import { apiVersionOf } from '../../../runtime/meta/types.js';
import { schemasOf } from '../../../runtime/openapi/named-schema.js';
import { groupBy, groupNameOf, pagePathOf, type DocumentedKind } from './documented-kind.js';
import { descendantsOf, fieldTrees } from './field-tree.js';
import { gistOf } from './prose.js';

const IN_EVERY_KIND = /^(apiVersion|kind|metadata)(\.|$)/;

/** A field is listed once, under the most preferred version that has it. */
function entryOf(kind: DocumentedKind, listed: Set<string>) {
  const { name, definitions } = schemasOf(kind.definition).object;
  const root = fieldTrees()(name, definitions);
  const fields = descendantsOf(root).filter(({ path }) => !IN_EVERY_KIND.test(path) && !listed.has(path));
  for (const { path } of fields) listed.add(path);
  return {
    kind: kind.definition.kind,
    apiVersion: apiVersionOf(kind.definition),
    names: [kind.plural, ...(kind.shortNames ?? [])],
    page: pagePathOf(kind),
    gist: gistOf(root.layers[0].description),
    fields: fields.map(({ path, layers }) => [path, gistOf(layers[0].description)]),
  };
}

/** A script, since a page that is opened from a file may not fetch data. */
export function searchIndex(kinds: readonly DocumentedKind[]): string {
  const entries = groupBy(kinds, (kind) => `${kind.plural}.${groupNameOf(kind)}`).flatMap((versions) => {
    const listed = new Set<string>();
    return versions.map((kind) => entryOf(kind, listed));
  });
  return `window.searchIndex = ${JSON.stringify(entries)};\n`;
}
