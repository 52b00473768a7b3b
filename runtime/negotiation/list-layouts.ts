// How a list is written down as text, a few items at a time. Its metadata comes last, when it is known.
import { parseStoredJson, printJson } from '../codecs/json.js';
import type { ObjectList } from '../registry/rest.js';
import type { ServedObject } from '../registry/served-object.js';
import { joinPieces, type Piece } from '../values/bytes.js';
import type { Awaitable, Json, JsonObject } from '../values/json.js';
import { inStretches } from './stretches.js';

/** A list in the view that a client asked for. */
export interface ShownList extends ObjectList {
  /** Its members, but for the items and the metadata. */
  readonly head: JsonObject;
  readonly member: 'items' | 'rows';
  /** The JSON of some items, with commas between them. */
  print(objects: readonly ServedObject[]): Awaitable<Piece[]>;
}

export async function* compactJson({ head, member, slices, metadata, print }: ShownList) {
  yield Buffer.from(`${printJson(head).slice(0, -1)},"${member}":[`);
  let separator = '';
  for await (const objects of slices) {
    if (objects.length === 0) continue;
    yield joinPieces([separator, ...(await print(objects))]);
    separator = ',';
  }
  yield Buffer.from(`],"metadata":${printJson(metadata)}}\n`);
}

/** The items as values, in groups that are not empty. */
async function* parsedItems({ slices, print }: ShownList): AsyncGenerator<Json> {
  for await (const objects of inStretches(slices))
    yield parseStoredJson(`[${joinPieces(await print(objects)).toString()}]`);
}

export async function* prettyJson(list: ShownList) {
  const nested = (value: unknown) => printJson(value, 2).replaceAll('\n', '\n  ');
  yield Buffer.from(`${printJson(list.head, 2).slice(0, -'\n}'.length)},\n  "${list.member}": [`);
  let separator = '';
  for await (const items of parsedItems(list)) {
    yield Buffer.from(separator + nested(items).slice('['.length, -'\n  ]'.length));
    separator = ',';
  }
  yield Buffer.from(`${separator && '\n  '}],\n  "metadata": ${nested(list.metadata)}\n}\n`);
}

export async function* yaml(list: ShownList, printYaml: (value: unknown) => string) {
  const { kind, ...head } = list.head;
  yield Buffer.from(`${printYaml(head)}${list.member}:`);
  let isEmpty = true;
  for await (const items of parsedItems(list)) {
    yield Buffer.from((isEmpty ? '\n' : '') + printYaml(items));
    isEmpty = false;
  }
  yield Buffer.from((isEmpty ? ' []\n' : '') + printYaml({ kind, metadata: list.metadata }));
}
