import type { DocumentV2 } from '../../runtime/openapi/v2.js';
import { getOwn, isObject, type Json, type JsonObject } from '../../runtime/values/json.js';

type Part = Pick<DocumentV2, 'paths' | 'definitions'>;

const objectOf = (value: Json | undefined): JsonObject => (isObject(value) ? value : {});

function* referencesIn(value: Json | undefined): Generator<string> {
  if (typeof value !== 'object' || value === null) return;
  if (isObject(value) && typeof value.$ref === 'string') yield value.$ref;
  for (const member of Object.values(value)) yield* referencesIn(member);
}

/** The merged document has no shared parameters, so each is written where it is used. */
function inlineParameters(owner: Json | undefined, shared: JsonObject): void {
  if (!isObject(owner) || !Array.isArray(owner.parameters)) return;
  owner.parameters = owner.parameters
    .map(objectOf)
    .map((each) =>
      typeof each.$ref === 'string' ? objectOf(getOwn(shared, each.$ref.replace('#/parameters/', ''))) : each,
    )
    .filter((each) => each.in === 'body' || each.in === 'query' || each.in === 'path');
}

/**
 * The paths below `root` in another server's OpenAPI v2 document, and the definitions that they use.
 * Throws if they would spoil the merged document.
 */
export async function partOfV2(document: Json, root: string): Promise<Part> {
  const whole = objectOf(document);
  const paths = Object.entries(objectOf(whole.paths)).filter(([path]) => path.startsWith(`${root}/`));
  for (const [, item] of paths) {
    for (const owner of [item, ...Object.values(objectOf(item))])
      inlineParameters(owner, objectOf(whole.parameters));
  }
  const references = new Set(paths.flatMap(([, item]) => [...referencesIn(item)]));
  const definitions: [string, Json][] = [];
  for (const reference of references) {
    const name = reference.replace('#/definitions/', '');
    const definition = getOwn(objectOf(whole.definitions), name);
    if (!isObject(definition)) throw new Error(`it refers to ${reference}, which it does not define`);
    definitions.push([name, definition]);
    for (const further of referencesIn(definition)) references.add(further);
  }
  // Encoding it is the check of its shape.
  const part = {
    paths: Object.fromEntries(paths),
    definitions: Object.fromEntries(definitions),
  } as unknown as Part;
  (await import('../../runtime/openapi/v2-protobuf.js')).encodeOpenApiV2(part);
  return part;
}
