// How a list is written down as text, a few items at a time. Its metadata comes last, when it is known.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { parseStoredJson, printJson } from '../codecs/json.js';
import type { ListMeta } from '../meta/types.js';
import type { ServedObject } from '../registry/served-object.js';
import { joinPieces, type Piece } from '../values/bytes.js';
import type { Awaitable, Json, JsonObject } from '../values/json.js';

/** A list in the view that a client asked for. */
export interface ShownList {
  /** Its members, but for the items and the metadata. */
  readonly head: JsonObject;
  readonly member: 'items' | 'rows';
  readonly slices: AsyncIterable<readonly ServedObject[]> | Iterable<readonly ServedObject[]>;
  readonly metadata: ListMeta;
  /** The JSON of some items, with commas between them. */
  print(objects: readonly ServedObject[]): Awaitable<Piece[]>;
}

/** So much JSON is parsed and printed again at a stretch, so that no list holds up other requests for long. */
const BYTES_AT_A_STRETCH = 128 * 1024;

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
  for await (const objects of slices) {
    let start = 0;
    let bytes = 0;
    for (const [index, { size }] of objects.entries()) {
      if ((bytes += size) < BYTES_AT_A_STRETCH && index < objects.length - 1) continue;
      if (start > 0) await nextTurn();
      yield parseStoredJson(`[${joinPieces(await print(objects.slice(start, index + 1))).toString()}]`);
      [start, bytes] = [index + 1, 0];
    }
  }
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
