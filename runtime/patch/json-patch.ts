// JSON patch, RFC 6902, as leniently as Kubernetes reads it.
import { checkDepth, printJson } from '../codecs/json.js';
import { StatusError } from '../errors/status-error.js';
import { deepCopy, deepEqual, getOwn, isObject, setOwn, type Json, type JsonObject } from '../values/json.js';
import { decodePatch, wrongType } from './decode.js';

interface Operation {
  readonly op?: string;
  readonly path?: string;
  readonly from?: string;
  readonly value: Json;
}

type JsonPatch = readonly Operation[];

const MAX_OPERATIONS = 10_000;
const MAX_COPIED_BYTES = 3 * 1024 * 1024;

/** Bounds the time spent making and closing gaps in long lists. */
const MAX_SHIFTED_ITEMS = 250_000_000;

function tooLarge(why: string): StatusError {
  return new StatusError('RequestEntityTooLarge', `Request entity too large: ${why}`);
}

/** Kubernetes gives a client this one answer to every operation that fails. Admission tells `why`. */
export class RejectedOperation extends StatusError {
  constructor(
    readonly why: string,
    readonly isFailedTest = false,
  ) {
    super('Invalid', 'the server rejected our request due to an error in our request', {});
  }
}

/** Checks only the shape. An unknown or incomplete operation fails when it is applied. */
export function parseJsonPatch(text: string, duplicates?: string[]): JsonPatch {
  return readJsonPatch(decodePatch(text, duplicates) ?? []);
}

export function readJsonPatch(list: Json): JsonPatch {
  if (!Array.isArray(list)) throw wrongType(list, 'value of type []handlers.jsonPatchOp');
  const patch = list.map((item) => readOperation(item ?? {}));
  if (patch.length > MAX_OPERATIONS) {
    throw tooLarge(
      `The allowed maximum operations in a JSON patch is ${MAX_OPERATIONS}, got ${patch.length}`,
    );
  }
  return patch;
}

function readOperation(item: Json): Operation {
  if (!isObject(item)) throw wrongType(item, 'value of type handlers.jsonPatchOp');
  const text = (name: string) => {
    const member = item[name] ?? undefined;
    if (member === undefined || typeof member === 'string') return member;
    throw wrongType(member, `struct field jsonPatchOp.${name} of type string`);
  };
  return { op: text('op'), path: text('path'), from: text('from'), value: item.value ?? null };
}

/** May change `target`, even if it throws. The result shares nothing with the patch. */
export function applyJsonPatch(target: JsonObject, patch: JsonPatch): Json {
  const document = new PatchedDocument(target);
  for (const operation of patch) document.apply(operation);
  checkDepth(document.root);
  return document.root;
}

/** What a pointer names: a member or an item, which need not exist. */
interface Place {
  readonly parent: JsonObject | Json[];
  readonly key: string;
}

/** A negative index counts from the end. */
function indexOf(key: string, length: number): number {
  const index = /^[-+]?\d+$/.test(key) ? Number(key) : NaN;
  if (!(index >= -length && index < length)) throw new RejectedOperation(`invalid index: ${key}`);
  return index < 0 ? index + length : index;
}

/** A missing member reads as null, but a missing item is an error. */
function read({ parent, key }: Place): Json {
  return (Array.isArray(parent) ? parent[indexOf(key, parent.length)] : getOwn(parent, key)) ?? null;
}

function replace({ parent, key }: Place, value: Json): void {
  if (Array.isArray(parent)) parent[indexOf(key, parent.length)] = value;
  else setOwn(parent, key, value);
}

class PatchedDocument {
  private copiedBytes = 0;
  private shiftedItems = 0;

  constructor(public root: Json) {}

  apply({ op, path, from, value }: Operation): void {
    switch (op) {
      case 'add':
        return this.add(this.find(path), deepCopy(value));
      case 'remove':
        return void this.remove(this.find(path));
      case 'replace':
        if (path !== '') return replace(this.find(path), deepCopy(value));
        if (typeof value !== 'object' || value === null)
          throw new RejectedOperation('the document must stay an object');
        this.root = deepCopy(value);
        return;
      case 'move': {
        const moved = this.remove(this.find(from));
        return this.add(this.find(path), moved);
      }
      case 'copy':
        return this.add(this.find(path), this.copy(this.find(from)));
      case 'test':
        if (!deepEqual(value, path === '' ? this.root : read(this.find(path))))
          throw new RejectedOperation(`testing value ${path} failed`, true);
        return;
      default:
        throw new RejectedOperation(`Unexpected kind: ${op ?? ''}`);
    }
  }

  /** Whatever comes before the first slash is ignored. */
  private find(pointer = ''): Place {
    let place: Place | undefined;
    for (const token of pointer.split('/').slice(1)) {
      const parent: Json = place ? read(place) : this.root;
      if (typeof parent !== 'object' || parent === null)
        throw new RejectedOperation(`doc is missing path: ${pointer}`);
      place = { parent, key: token.replaceAll('~1', '/').replaceAll('~0', '~') };
    }
    if (!place) throw new RejectedOperation(`a path must begin with a slash: ${pointer}`);
    return place;
  }

  private add({ parent, key }: Place, value: Json): void {
    if (!Array.isArray(parent)) setOwn(parent, key, value);
    else this.splice(parent, key === '-' ? parent.length : indexOf(key, parent.length + 1), 0, value);
  }

  private remove({ parent, key }: Place): Json {
    const value = read({ parent, key });
    if (Array.isArray(parent)) this.splice(parent, indexOf(key, parent.length), 1);
    else if (getOwn(parent, key) === undefined)
      throw new RejectedOperation(`Unable to remove nonexistent key: ${key}`);
    else delete parent[key];
    return value;
  }

  private splice(list: Json[], index: number, count: number, ...items: Json[]): void {
    this.shiftedItems += list.length - index;
    if (this.shiftedItems > MAX_SHIFTED_ITEMS) {
      throw tooLarge('the JSON patch edits a long list too often; replace the list whole');
    }
    list.splice(index, count, ...items);
  }

  private copy(place: Place): Json {
    const value = read(place);
    // Earlier operations may have nested it more deeply than printing and copying can follow.
    checkDepth(value);
    this.copiedBytes += Buffer.byteLength(printJson(value));
    if (this.copiedBytes > MAX_COPIED_BYTES) throw new RejectedOperation('the patch copies too much');
    return deepCopy(value);
  }
}
