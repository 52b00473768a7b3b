// What a schema says about merging. The patch and OpenAPI both ask here, so that kubectl and the server agree.
import type { Dialect, Schema } from '../schema/schema.js';

const STRATEGY = 'x-kubernetes-patch-strategy';
const MERGE_KEY = 'x-kubernetes-patch-merge-key';

type PatchKeys = Pick<Schema, typeof STRATEGY | typeof MERGE_KEY>;

/** In the `custom` dialect, a map list with one key and a set of scalars merge unless they say otherwise. */
export function patchKeysOf(node: Schema, dialect: Dialect): PatchKeys {
  const written = { [STRATEGY]: node[STRATEGY], [MERGE_KEY]: node[MERGE_KEY] };
  if (dialect === 'builtin') return written;
  const { 'x-kubernetes-list-type': listType, 'x-kubernetes-list-map-keys': keys = [], items } = node;
  const key = listType === 'map' && keys.length === 1 ? keys[0] : undefined;
  const isScalarSet = listType === 'set' && items?.type !== 'object' && items?.type !== 'array';
  if (key === undefined && !isScalarSet) return written;
  return { [STRATEGY]: node[STRATEGY] ?? 'merge', [MERGE_KEY]: node[MERGE_KEY] ?? key };
}

interface MergeRule {
  /** Without one, an object merges and a list is replaced. */
  readonly strategy: string | undefined;
  readonly key: string | undefined;
}

export function mergeRuleOf(node: Schema, dialect: Dialect): MergeRule {
  const keys = patchKeysOf(node, dialect);
  // `retainKeys` only tells a client to send that directive, which is obeyed wherever it stands.
  const strategy = keys[STRATEGY]?.split(',').find((word) => word !== 'retainKeys');
  return { strategy, key: keys[MERGE_KEY] };
}
