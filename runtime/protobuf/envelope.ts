// `application/vnd.kubernetes.protobuf`: four magic bytes, then a message that names a kind and holds its bytes.
import { badRequest } from '../errors/status-error.js';
import type { Schema } from '../schema/schema.js';
import type { JsonObject } from '../values/json.js';
import { compileMessageDecoder } from './decode.js';
import { compileMessageEncoder } from './encode.js';
import { readFields, type FieldReader } from './fields.js';
import { DELIMITED, Reader } from './reader.js';
import { Writer } from './writer.js';

const MAGIC = Buffer.from('k8s\0');

interface Envelope {
  apiVersion: string;
  kind: string;
  raw: Buffer;
}

const delimited = (name: string, read: FieldReader<Envelope>['read']) => ({
  name,
  wireType: DELIMITED,
  read,
});

const TYPE_META = new Map([
  [1, delimited('APIVersion', (reader, envelope) => (envelope.apiVersion = reader.text()))],
  [2, delimited('Kind', (reader, envelope) => (envelope.kind = reader.text()))],
]);

const ENVELOPE = new Map([
  [
    1,
    delimited('TypeMeta', (reader, to) =>
      reader.within(() => readFields(reader, 'TypeMeta', TYPE_META, to, 0)),
    ),
  ],
  [2, delimited('Raw', (reader, envelope) => (envelope.raw = reader.bytes()))],
]);

export function openEnvelope(body: Buffer): Envelope {
  if (body.length === 0) throw badRequest('empty data');
  if (!body.subarray(0, MAGIC.length).equals(MAGIC)) {
    const expected = `expected prefix [${MAGIC.join(' ')}]`;
    throw badRequest(`provided data does not appear to be a protobuf message, ${expected}`);
  }
  if (body.length === MAGIC.length) throw badRequest('empty body');
  const empty = { apiVersion: '', kind: '', raw: Buffer.alloc(0) };
  return readFields(new Reader(body.subarray(MAGIC.length)), 'Unknown', ENVELOPE, empty, 0);
}

const CONTENT = 2;
/** The content's encoding and type, which are always empty. */
const CLOSING = Buffer.from([3 * 8 + DELIMITED, 0, 4 * 8 + DELIMITED, 0]);

function beginEnvelope({ apiVersion, kind }: JsonObject): Writer {
  const writer = new Writer();
  writer.raw(MAGIC);
  writer.message(1, () => {
    writer.text(1, String(apiVersion ?? ''));
    writer.text(2, String(kind ?? ''));
  });
  return writer;
}

function sealEnvelope(type: JsonObject, write: (writer: Writer) => void): Buffer {
  const writer = beginEnvelope(type);
  writer.message(CONTENT, () => write(writer));
  writer.raw(CLOSING);
  return writer.finish();
}

/** The same for content that is too large to copy at once. */
export function sealChunks(type: JsonObject, content: readonly Buffer[]): Buffer[] {
  const writer = beginEnvelope(type);
  writer.announce(
    CONTENT,
    content.reduce((size, chunk) => size + chunk.length, 0),
  );
  return [writer.finish(), ...content, CLOSING];
}

export interface ProtobufCodec {
  /** Decodes what an envelope holds. The result has no `apiVersion` or `kind`. */
  decode(raw: Buffer): JsonObject;
  /** Writes the fields of a valid object. */
  write(writer: Writer, object: JsonObject): void;
  /** Encodes a valid object, envelope and all. */
  encode(object: JsonObject): Buffer;
}

/** The codec of a kind, given its linked schema. */
export function compileCodec(schema: Schema): ProtobufCodec {
  const root = { ...schema, 'x-kubernetes-embedded-resource': true };
  const write = compileMessageEncoder(root);
  return {
    decode: compileMessageDecoder(root),
    write,
    encode: (object) => sealEnvelope(object, (writer) => write(writer, object)),
  };
}
