// An OpenAPI v2 document as gnostic's `openapi.v2.Document`, which is the form that client-go asks for.
import { printJson } from '../codecs/json.js';
import { Writer } from '../protobuf/writer.js';
import type { Schema } from '../schema/schema.js';
import type { DocumentV2, OperationV2, ParameterV2, PathItemV2 } from './v2.js';

/** Writes a value as the field with this number. */
type Put<T> = (writer: Writer, number: number, value: T) => void;

/** The field that carries each member of a `T`. */
type Fields<T> = { readonly [Key in keyof T]?: readonly [number, Put<NonNullable<T[Key]>>] };

const text: Put<string> = (writer, number, value) => writer.text(number, value);
const integer: Put<number | boolean> = (writer, number, value) => writer.integer(number, Number(value));
const double: Put<number | bigint> = (writer, number, value) => writer.double(number, Number(value));

function repeated<T>(put: Put<T>): Put<readonly T[]> {
  return (writer, number, values) => values.forEach((value) => put(writer, number, value));
}

/** A message whose only field is `inner`. */
function boxed<T>(inner: number, put: Put<T>): Put<T> {
  return (writer, number, value) => writer.message(number, () => put(writer, inner, value));
}

/** A map, as repeated pairs of a name and a value. */
function named<T>(put: Put<T>): Put<Readonly<Record<string, T>>> {
  return (writer, number, values) => {
    for (const [name, value] of Object.entries(values)) {
      writer.message(number, () => {
        writer.text(1, name);
        put(writer, 2, value);
      });
    }
  };
}

/** Any value goes as YAML, which JSON is once these characters are escaped. */
const NOT_IN_YAML = /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g;
const escape = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
const anything = boxed<unknown>(2, (writer, number, value) =>
  writer.text(number, printJson(value).replace(NOT_IN_YAML, escape)),
);

function writeFields<T extends object>(writer: Writer, fields: Fields<T>, value: T): void {
  for (const key in fields) {
    const [field, member] = [fields[key], value[key]];
    if (field && member !== undefined && member !== null) field[1](writer, field[0], member);
  }
}

/** `extensions` is the number of the field that takes the `x-` members. */
function message<T extends object>(fields: Fields<T>, extensions?: number): Put<T> {
  return (writer, number, value) =>
    writer.message(number, () => {
      writeFields(writer, fields, value);
      const extended = Object.entries(value).filter(([key]) => key.startsWith('x-'));
      if (extensions) named(anything)(writer, extensions, Object.fromEntries(extended));
    });
}

const subschema: Put<Schema> = (...args) => schema(...args);

const schemaOrFlag: Put<Schema | boolean> = (writer, number, value) =>
  writer.message(number, () =>
    typeof value === 'boolean' ? integer(writer, 2, value) : schema(writer, 1, value),
  );

const schema: Put<Schema> = message<Schema>(
  {
    $ref: [1, text],
    format: [2, text],
    title: [3, text],
    description: [4, text],
    multipleOf: [6, double],
    maximum: [7, double],
    exclusiveMaximum: [8, integer],
    minimum: [9, double],
    exclusiveMinimum: [10, integer],
    maxLength: [11, integer],
    minLength: [12, integer],
    pattern: [13, text],
    maxItems: [14, integer],
    minItems: [15, integer],
    maxProperties: [17, integer],
    minProperties: [18, integer],
    required: [19, repeated(text)],
    enum: [20, repeated(anything)],
    additionalProperties: [21, schemaOrFlag],
    type: [22, boxed(1, text)],
    items: [23, boxed(1, subschema)],
    properties: [25, boxed(1, named(subschema))],
    externalDocs: [
      29,
      message<NonNullable<Schema['externalDocs']>>({ description: [1, text], url: [2, text] }),
    ],
    example: [30, anything],
  },
  31,
);

const NOT_IN_BODY: Fields<ParameterV2> = {
  required: [1, integer],
  in: [2, text],
  description: [3, text],
  name: [4, text],
};

const PARAMETERS: Readonly<Record<ParameterV2['in'], Put<ParameterV2>>> = {
  body: boxed(
    1,
    message<ParameterV2>({ name: [2, text], in: [3, text], required: [4, integer], schema: [5, schema] }),
  ),
  query: boxed(2, boxed(3, message<ParameterV2>({ ...NOT_IN_BODY, type: [6, text] }))),
  path: boxed(2, boxed(4, message<ParameterV2>({ ...NOT_IN_BODY, type: [5, text] }))),
};

const parameters = repeated(
  boxed<ParameterV2>(1, (writer, number, value) => PARAMETERS[value.in](writer, number, value)),
);

const response = message<OperationV2['responses'][string]>({
  description: [1, text],
  schema: [2, boxed(1, schema)],
});

const operation = message<OperationV2>(
  {
    tags: [1, repeated(text)],
    description: [3, text],
    operationId: [5, text],
    produces: [6, repeated(text)],
    consumes: [7, repeated(text)],
    parameters: [8, parameters],
    responses: [9, boxed(1, named(boxed(1, response)))],
    schemes: [10, repeated(text)],
  },
  13,
);

const pathItem = message<PathItemV2>({
  get: [2, operation],
  put: [3, operation],
  post: [4, operation],
  delete: [5, operation],
  options: [6, operation],
  head: [7, operation],
  patch: [8, operation],
  parameters: [9, parameters],
});

const apiKey = message<DocumentV2['securityDefinitions']['BearerToken']>({
  type: [1, text],
  name: [2, text],
  in: [3, text],
});

const DOCUMENT: Fields<Partial<DocumentV2>> = {
  swagger: [1, text],
  info: [2, message({ title: [1, text], version: [2, text] })],
  paths: [8, boxed(2, named(pathItem))],
  definitions: [9, boxed(1, named(schema))],
  security: [12, repeated(boxed(1, named(boxed(1, repeated(text)))))],
  securityDefinitions: [13, boxed(1, named(boxed(2, apiKey)))],
};

export function encodeOpenApiV2(document: Partial<DocumentV2>): Buffer {
  const writer = new Writer();
  writeFields(writer, DOCUMENT, document);
  return writer.finish();
}
