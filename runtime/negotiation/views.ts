// The forms in which a client can ask to see objects: as they are, as metadata alone, or as a table.
import { printJson } from '../codecs/json.js';
import * as field from '../errors/field.js';
import { badRequest, StatusError } from '../errors/status-error.js';
import type { ApiObject, ListMeta } from '../meta/types.js';
import type { ObjectEndpoint, ObjectList } from '../registry/rest.js';
import type { ServedObject } from '../registry/served-object.js';
import type { Piece } from '../values/bytes.js';
import type { Awaitable, JsonObject } from '../values/json.js';
import type { ShownList } from './list-layouts.js';
import type { View } from './representation.js';
import { inStretches } from './stretches.js';

/** Prints objects as JSON in the form that one request asked for. */
export interface Presenter {
  /** A table has its columns only the first time, as a watch needs it. */
  one(object: ServedObject): Awaitable<Buffer>;
  list(list: ObjectList): ShownList;
}

const bytes = (value: unknown) => Buffer.from(printJson(value));

/** A list each of whose objects has to be parsed to be shown. */
function showEach(
  head: JsonObject,
  member: ShownList['member'],
  { slices, metadata }: ObjectList,
  show: (object: ApiObject) => Awaitable<JsonObject>,
): ShownList {
  async function print(objects: readonly ServedObject[]) {
    const shown = await Promise.all(objects.map(async ({ object }) => show(object)));
    return [bytes(shown).subarray(1, -1)];
  }
  return { head, member, slices: inStretches(slices), metadata, print };
}

function plain({ kind }: ObjectEndpoint): Presenter {
  const typed = kind.dialect === 'custom';
  return {
    one: (object) => object.json,
    list: ({ slices, metadata }) => ({
      head: { apiVersion: kind.apiVersion, kind: kind.listKind },
      member: 'items',
      slices,
      metadata,
      print(objects) {
        const pieces: Piece[] = [];
        objects.forEach((object, index) => object.appendTo(pieces, index > 0 ? ',' : '', typed));
        return pieces;
      },
    }),
  };
}

const partial = ({ apiVersion }: View, { metadata }: ApiObject) => ({
  apiVersion,
  kind: 'PartialObjectMetadata',
  metadata,
});

function metadataOnly(view: View): Presenter {
  return {
    one: ({ object }) => bytes(partial(view, object)),
    list: (list) => showEach({ ...view }, 'items', list, (object) => partial(view, object)),
  };
}

function table({ printer }: ObjectEndpoint, view: View, query: URLSearchParams): Presenter {
  const include = query.get('includeObject') || 'Metadata';
  if (!['Metadata', 'Object', 'None'].includes(include)) {
    const error = field.invalid('includeObject', include, "must be 'Metadata', 'Object', 'None', or empty");
    throw badRequest(`Unable to convert to Table as requested: ${field.summarize([error])}`);
  }
  let columnDefinitions = query.get('noHeaders') === 'true' ? null : [...printer.columns];
  const rowOf = async (object: ApiObject) => ({
    cells: await printer.cellsOf(object),
    object: include === 'None' ? null : include === 'Object' ? object : partial(view, object),
  });
  return {
    async one({ object }) {
      const metadata: ListMeta = { resourceVersion: object.metadata.resourceVersion };
      const isBookmark = !object.metadata.name;
      const shown = { ...view, metadata, columnDefinitions, rows: isBookmark ? [] : [await rowOf(object)] };
      if (!isBookmark) columnDefinitions = null;
      return bytes(shown);
    },
    list: (list) => showEach({ ...view, columnDefinitions }, 'rows', list, rowOf),
  };
}

/** Refuses a view that does not fit the answer, before anything is done. */
export function presenterFor(
  endpoint: ObjectEndpoint,
  view: View | undefined,
  query: URLSearchParams,
  answer: 'object' | 'list',
): Presenter {
  if (!view) return plain(endpoint);
  if (view.kind === 'Table') return table(endpoint, view, query);
  if ((view.kind === 'PartialObjectMetadataList') === (answer === 'list')) return metadataOnly(view);
  const { kind } = endpoint;
  const goType = kind.dialect === 'custom' ? 'unstructured.Unstructured' : `${kind.version}.${kind.kind}`;
  const what = answer === 'list' ? `a list (*${goType}List)` : `not a list (*${goType})`;
  throw new StatusError('NotAcceptable', `you requested ${view.kind}, but the requested object is ${what}`);
}
