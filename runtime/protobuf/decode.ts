// From protobuf to the JSON that a client would have sent in its place.
import { checkDepth } from '../codecs/depth.js';
import { definitionNameOf, zeroPolicyOf } from '../schema/go-types.js';
import { lazyCompiler, type Compiled } from '../schema/lazy.js';
import type { Schema } from '../schema/schema.js';
import { getOwn, isObject, setOwn, type Json, type JsonObject } from '../values/json.js';
import { readFields, type FieldReader } from './fields.js';
import { formOf } from './forms.js';
import { carrier, layoutOf, unionCarrier, valuesOf, type Layout, type Property } from './layout.js';
import { DELIMITED, Reader } from './reader.js';
import { SCALARS } from './scalars.js';

type ReadMessage = (reader: Reader, target: JsonObject, depth: number) => JsonObject;
type Compile = (node: Schema) => Compiled<Parameters<ReadMessage>, JsonObject>;

interface ValueReader {
  readonly wireType: number;
  zero(): Json;
  /** A message that comes twice is merged into the `earlier` one. */
  read(reader: Reader, depth: number, earlier?: Json): Json;
}

function messageReader(node: Schema, compile: Compile, unwrap = (message: JsonObject): Json => message) {
  const compiled = compile(node);
  return {
    wireType: DELIMITED,
    zero: () => unwrap({}),
    read: (reader: Reader, depth: number, earlier?: Json) =>
      unwrap(reader.within(() => compiled.run(reader, isObject(earlier) ? earlier : {}, depth))),
  };
}

function valueReader(node: Schema, compile: Compile): ValueReader {
  const form = formOf(node);
  if (form === 'message') return messageReader(node, compile);
  if (form === 'union') {
    const choose = ({ array, object, boolean, ...others }: JsonObject) =>
      array ?? object ?? Object.values(others)[0] ?? boolean ?? null;
    const { read, ...rest } = messageReader(unionCarrier(node), compile, choose);
    return { ...rest, read: (reader, depth) => read(reader, depth) };
  }
  // A list or a map cannot stand directly in another, so it comes as field 1 of a message.
  if (form === 'list' || form === 'map')
    return messageReader(
      carrier({ items: node }),
      compile,
      ({ items }) => items ?? (form === 'list' ? [] : {}),
    );
  const { wireType, zero, read } = SCALARS[form];
  return { wireType, zero: () => zero, read };
}

type PropertyReader = Omit<FieldReader<JsonObject>, 'name'>;

function listReader({ name, node }: Property, compile: Compile): PropertyReader {
  const { wireType, read } = valueReader(node.items ?? {}, compile);
  return {
    wireType,
    packable: true,
    read(reader, target, depth) {
      const list = getOwn(target, name);
      if (Array.isArray(list)) list.push(read(reader, depth));
      else setOwn(target, name, [read(reader, depth)]);
    },
  };
}

function mapReader({ name, node }: Property, compile: Compile): PropertyReader {
  const { wireType, zero, read } = valueReader(valuesOf(node), compile);
  const fields = new Map<number, FieldReader<{ key: string; value?: Json }>>([
    [1, { name: 'Key', wireType: DELIMITED, read: (reader, entry) => (entry.key = reader.text()) }],
    [2, { name: 'Value', wireType, read: (reader, entry, depth) => (entry.value = read(reader, depth)) }],
  ]);
  return {
    wireType: DELIMITED,
    read(reader, target, depth) {
      const { key, value = zero() } = reader.within(() =>
        readFields(reader, name, fields, { key: '' }, depth),
      );
      const map = getOwn(target, name);
      if (isObject(map)) setOwn(map, key, value);
      else setOwn(target, name, { [key]: value });
    },
  };
}

function propertyReader(property: Property, compile: Compile): PropertyReader {
  const { name, node } = property;
  const form = formOf(node);
  if (form === 'list') return listReader(property, compile);
  if (form === 'map') return mapReader(property, compile);
  const { wireType, read } = valueReader(node, compile);
  // Go writes every field that is no pointer, so there a zero is how it says nothing.
  const dropsZero = zeroPolicyOf(node) === 'omit' && form !== 'json';
  return {
    wireType,
    read(reader, target, depth) {
      const earlier = getOwn(target, name);
      const value = read(reader, depth, earlier);
      if (value !== null && (value || !dropsZero)) setOwn(target, name, value);
      else if (earlier !== undefined) delete target[name];
    },
  };
}

function goNameOf({ name, node }: Property): string {
  return (name === 'metadata' && definitionNameOf(node)) || name.charAt(0).toUpperCase() + name.slice(1);
}

function compileLayout(layout: Layout, message: string, compile: Compile): ReadMessage {
  const fields = new Map<number, FieldReader<JsonObject>>();
  for (const [number, field] of layout) {
    if ('node' in field) {
      fields.set(number, { name: goNameOf(field), ...propertyReader(field, compile) });
    } else {
      const inline = compileLayout(field, message, compile);
      const read: ReadMessage = (reader, target, depth) => reader.within(() => inline(reader, target, depth));
      fields.set(number, { name: String(number), wireType: DELIMITED, read });
    }
  }
  return (reader, target, depth) => readFields(reader, message, fields, target, depth);
}

/** Decodes a message, given the linked schema of an object. Whatever the bytes, it fails only with a BadRequest. */
export function compileMessageDecoder(root: Schema): (bytes: Buffer) => JsonObject {
  const compile: Compile = lazyCompiler((node) =>
    compileLayout(layoutOf(node), node.title ?? definitionNameOf(node) ?? 'message', compile),
  );
  return (bytes) => {
    const value = compile(root).run(new Reader(bytes), {}, 0);
    checkDepth(value);
    return value;
  };
}
