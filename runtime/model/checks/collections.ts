// The rules for the keywords that say how lists and maps merge.
import { didYouMean } from '../../errors/suggest.js';
import type { Schema } from '../../schema/schema.js';
import type { SchemaNode } from '../schema-node.js';

const LIST_TYPE = 'x-kubernetes-list-type';
const MAP_KEYS = 'x-kubernetes-list-map-keys';
const MAP_TYPE = 'x-kubernetes-map-type';
const PATCH_STRATEGY = 'x-kubernetes-patch-strategy';
const PATCH_STRATEGIES = ['merge', 'retainKeys', 'replace'];

function requireValue(
  node: SchemaNode,
  keyword: keyof Schema,
  expected: string,
  cause: keyof Schema,
  state: string,
): void {
  const value = node.schema[keyword];
  if (value === expected) return;
  const detail = `must be ${expected} if ${cause} is ${state}`;
  const advice = `Write "${keyword}: ${expected}", or remove "${cause}".`;
  if (value === undefined) node.at(keyword, cause).required(detail, advice);
  else node.at(keyword).invalid(value, detail, advice);
}

function checkSetItems(items: SchemaNode): void {
  const { type, [LIST_TYPE]: listType = 'atomic', [MAP_TYPE]: mapType } = items.schema;
  const detail = `must be atomic as item of a list with ${LIST_TYPE}=set`;
  if (type === 'array' && listType !== 'atomic') {
    items.at(LIST_TYPE).invalid(listType, detail, `Write "${LIST_TYPE}: atomic".`);
  }
  if (type === 'object' && mapType !== 'atomic') {
    items
      .at(MAP_TYPE)
      .invalid(null, detail, `Write "${MAP_TYPE}: atomic", or make the list a map with keys.`);
  }
}

function checkMapKey(name: string, key: SchemaNode, items: SchemaNode, builtin: boolean): void {
  const { type, nullable } = key.schema;
  if (type === 'object' || type === 'array') {
    const detail = `must be a scalar type if parent array's ${LIST_TYPE} is map`;
    key.at('type').invalid('object', detail, 'Key the list by a string, a number or a boolean.');
  }
  const because = `this property is in ${MAP_KEYS}, so it`;
  if (!builtin && key.schema.default === undefined && !items.schema.required?.includes(name)) {
    const advice = `Add "${name}" to the item's "required", or give it a default.`;
    key.written.place
      .at('default')
      .required(`${because} must have a default or be a required property`, advice);
  }
  if (nullable) key.at('nullable').forbidden(`${because} cannot be nullable`, 'Remove it.');
}

function checkMapList(node: SchemaNode, items: SchemaNode | undefined, builtin: boolean): void {
  const keys = node.schema[MAP_KEYS] ?? [];
  const place = node.at(MAP_KEYS, LIST_TYPE);
  if (keys.length === 0) {
    place.required(
      `must not be empty if ${LIST_TYPE} is map`,
      'List the fields that tell items apart, such as [name].',
    );
  }
  if (!items)
    return node.at('items').required(`must have a schema if ${LIST_TYPE} is map`, 'Describe the items.');
  const { type = '', properties = {} } = items.schema;
  if (type !== 'object') {
    const detail = `must be object if parent array's ${LIST_TYPE} is map`;
    return items.at('type').invalid(type, detail, `For a list of single values, write "${LIST_TYPE}: set".`);
  }
  for (const name of keys) {
    const key = items.property(name);
    if (key) checkMapKey(name, key, items, builtin);
    else {
      const advice = didYouMean(name, Object.keys(properties)) ?? `Add "${name}" to the item's properties.`;
      place.invalid(keys, 'entries must all be names of item properties', advice);
    }
  }
  if (new Set(keys).size < keys.length)
    place.invalid(keys, 'must not contain duplicate entries', 'List each key once.');
}

function checkPatchKeys(node: SchemaNode, items: SchemaNode | undefined): void {
  const { [PATCH_STRATEGY]: strategies, 'x-kubernetes-patch-merge-key': mergeKey } = node.schema;
  for (const strategy of strategies?.split(/[,|]/) ?? []) {
    if (PATCH_STRATEGIES.includes(strategy)) continue;
    const advice = didYouMean(strategy, PATCH_STRATEGIES) ?? 'Join several with a comma.';
    node.at(PATCH_STRATEGY).invalid(strategies, `must be made of ${PATCH_STRATEGIES.join(', ')}`, advice);
  }
  const names = Object.keys(items?.schema.properties ?? {});
  if (mergeKey && names.length > 0 && !names.includes(mergeKey)) {
    const advice = didYouMean(mergeKey, names) ?? `Add "${mergeKey}" to the item's properties.`;
    node.at('x-kubernetes-patch-merge-key').invalid(mergeKey, 'must be the name of an item property', advice);
  }
}

/** In the builtin dialect, a key of a map list may be optional. */
export function checkCollection(node: SchemaNode, builtin: boolean): void {
  const { [LIST_TYPE]: listType, [MAP_KEYS]: keys = [], [MAP_TYPE]: mapType } = node.schema;
  const items = node.child('items');
  if (mapType) requireValue(node, 'type', 'object', MAP_TYPE, 'specified');
  if (listType) requireValue(node, 'type', 'array', LIST_TYPE, 'specified');
  if (keys.length > 0) requireValue(node, LIST_TYPE, 'map', MAP_KEYS, 'non-empty');
  if (listType === 'map') checkMapList(node, items, builtin);
  if (listType === 'set' && items) checkSetItems(items);
  if ((listType === 'map' || listType === 'set') && items?.schema.nullable) {
    items.at('nullable').forbidden(`cannot be nullable when ${LIST_TYPE} is ${listType}`, 'Remove it.');
  }
  checkPatchKeys(node, items);
}
