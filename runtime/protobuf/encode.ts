// From a valid object to the very bytes that Go writes for it.
import { zeroPolicyOf } from '../schema/go-types.js';
import { lazyCompiler, type Compiled } from '../schema/lazy.js';
import type { Schema } from '../schema/schema.js';
import { getOwn, isObject, type Json, type JsonObject } from '../values/json.js';
import { formOf } from './forms.js';
import { carrier, layoutOf, unionCarrier, valuesOf, type Layout } from './layout.js';
import { SCALARS, type Scalar } from './scalars.js';
import type { Writer } from './writer.js';

type WriteMessage = (writer: Writer, value: JsonObject) => void;
type WriteField = Scalar['write'];
type Compile = (node: Schema) => Compiled<Parameters<WriteMessage>>;

const asObject = (value: Json): JsonObject => (isObject(value) ? value : {});

/** Where a union may be a boolean, any other value also sets that to true. */
function alternativesOf(value: Json): JsonObject {
  if (typeof value === 'number' || typeof value === 'bigint')
    return { boolean: true, integer: value, number: value };
  return { boolean: true, [Array.isArray(value) ? 'array' : typeof value]: value };
}

function messageWriter(node: Schema, compile: Compile, wrap: (value: Json) => JsonObject): WriteField {
  const compiled = compile(node);
  return (writer, number, value) => writer.message(number, () => compiled.run(writer, wrap(value)));
}

function valueWriter(node: Schema, compile: Compile): WriteField {
  const form = formOf(node);
  if (form === 'message') return messageWriter(node, compile, asObject);
  if (form === 'union') return messageWriter(unionCarrier(node), compile, alternativesOf);
  if (form === 'list' || form === 'map')
    return messageWriter(carrier({ items: node }), compile, (items) => ({ items }));
  return SCALARS[form].write;
}

/** Go sorts a map's keys by their UTF-8. */
function sortedKeys(map: JsonObject): string[] {
  const keys = Object.keys(map).filter((key) => map[key] !== undefined);
  const hasSurrogates = keys.some((key) => /[\ud800-\udfff]/.test(key));
  return keys.sort(hasSurrogates ? (a, b) => Buffer.from(a).compare(Buffer.from(b)) : undefined);
}

function propertyWriter(node: Schema, compile: Compile): WriteField {
  const form = formOf(node);
  if (form === 'list') {
    const write = valueWriter(node.items ?? {}, compile);
    return (writer, number, list) => {
      if (Array.isArray(list)) for (const item of list) write(writer, number, item);
    };
  }
  if (form === 'map') {
    const write = valueWriter(valuesOf(node), compile);
    return (writer, number, value) => {
      const map = asObject(value);
      for (const key of sortedKeys(map)) {
        writer.message(number, () => {
          writer.text(1, key);
          write(writer, 2, map[key] ?? null);
        });
      }
    };
  }
  const write = valueWriter(node, compile);
  const policy = zeroPolicyOf(node);
  const isNested = form === 'message' || form === 'union' || form === 'json';
  const writesAbsent = form !== 'bytes' && (isNested ? policy === 'fill' : policy !== 'keep');
  return (writer, number, value) => {
    if (value !== null || writesAbsent) write(writer, number, value);
  };
}

function compileLayout(layout: Layout, compile: Compile): WriteMessage {
  const steps = [...layout].map(([number, field]): WriteMessage => {
    if ('node' in field) {
      const write = propertyWriter(field.node, compile);
      return (writer, value) => write(writer, number, getOwn(value, field.name) ?? null);
    }
    const inline = compileLayout(field, compile);
    return (writer, value) => writer.message(number, () => inline(writer, value));
  });
  return (writer, value) => {
    for (const step of steps) step(writer, value);
  };
}

/** Writes the fields of an object, given its linked schema. */
export function compileMessageEncoder(root: Schema): WriteMessage {
  const compile: Compile = lazyCompiler((node) => compileLayout(layoutOf(node), compile));
  return (writer, value) => compile(root).run(writer, value);
}
