import { parseStoredJson, printJson } from '../codecs/json.js';
import type { ApiObject } from '../meta/types.js';
import { joinPieces, type Piece } from '../values/bytes.js';

/** How an object's JSON begins. Kinds and versions are ASCII. */
export const openingOf = ({ apiVersion, kind }: { apiVersion: string; kind: string }): string =>
  `{"apiVersion":${JSON.stringify(apiVersion)},"kind":${JSON.stringify(kind)},`;

/** An object on its way to clients. It stays bytes unless someone looks inside. */
export class ServedObject {
  /** Of the stored bytes that it shows unchanged. Otherwise zero. */
  readonly revision: number;
  readonly #opening: string;
  readonly #head: string;
  readonly #tail: Buffer;
  #json: Buffer | undefined;
  #object: ApiObject | undefined;

  /** The three parts, joined, are the object's JSON. */
  constructor(opening: string, head: string, tail: Buffer, revision = 0) {
    this.revision = revision;
    this.#opening = opening;
    this.#head = head;
    this.#tail = tail;
  }

  static of(object: ApiObject): ServedObject {
    const rest = printJson({ ...object, apiVersion: undefined, kind: undefined });
    const served = new ServedObject(openingOf(object), '', Buffer.from(rest.slice(1)));
    served.#object = object;
    return served;
  }

  /** Of its JSON, in bytes. @internal */
  get size(): number {
    return this.#opening.length + this.#head.length + this.#tail.length;
  }

  get json(): Buffer {
    return (this.#json ??= joinPieces([this.#opening + this.#head, this.#tail]));
  }

  /** Shared between all readers: copy it before changing it. */
  get object(): ApiObject {
    // The bytes were printed from an object.
    return (this.#object ??= parseStoredJson(
      this.#opening + this.#head + this.#tail.toString(),
    ) as ApiObject);
  }

  /** Adds the JSON to `pieces` after a separator, with or without `apiVersion` and `kind`. */
  appendTo(pieces: Piece[], separator: string, typed: boolean): void {
    pieces.push(separator + (typed ? this.#opening : '{') + this.#head, this.#tail);
  }
}
