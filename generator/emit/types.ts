// TypeScript types from published schemas, by way of openapi-typescript.
import { createRequire } from 'node:module';
import type { GlobalContext, SchemaObject } from 'openapi-typescript';
import type { Node, PropertySignature, TypeNode } from 'typescript';
import { printJson } from '../../runtime/codecs/json.js';
import type { Schema } from '../../runtime/schema/schema.js';

// `import` would first scan all of TypeScript's source for its exports, which takes a third of a second.
const require = createRequire(import.meta.url);
const ts: typeof import('typescript') = require('typescript');
const {
  addJSDocComment,
  astToString,
  transformSchemaObject,
}: typeof import('openapi-typescript') = require('openapi-typescript');

/** The type to write for a definition, such as `meta.ObjectMeta`. */
export type NameOf = (definition: string) => string;

/** What openapi-typescript is given. `x-type` is a type of our own choosing, spelt out. */
interface Shape extends Omit<Schema, 'default' | 'properties' | 'items' | 'additionalProperties'> {
  readonly default?: string;
  readonly properties?: Record<string, Shape>;
  readonly items?: Shape;
  readonly additionalProperties?: Shape;
  readonly 'x-type'?: string;
}

const ANY_JSON = 'meta.Json';

function ownType(schema: Schema, nameOf: NameOf): string | undefined {
  if (schema.$ref) return nameOf(schema.$ref);
  if (schema['x-kubernetes-int-or-string']) return 'number | string';
  if (schema.type === 'integer' && schema.format === 'int64') return 'number | bigint';
  if (!schema.type) return ANY_JSON;
  return undefined;
}

/** Keeps what bears on a type. `allOf` and its kin only validate in a structural schema, so they go. */
function shapeOf(schema: Schema, nameOf: NameOf): Shape {
  const { type, description, required, properties = {}, items, additionalProperties } = schema;
  const nullable = schema['x-kindsmith-zero'] === 'nil' || schema.nullable;
  const docs = { description, default: schema.default === undefined ? undefined : printJson(schema.default) };
  const spelt = ownType(schema, nameOf);
  if (spelt) return { ...docs, type: 'string', 'x-type': nullable ? `${spelt} | null` : spelt };
  const open = schema['x-kubernetes-preserve-unknown-fields'] || additionalProperties === true;
  const members = Object.entries(properties).map(([name, child]) => [name, shapeOf(child, nameOf)] as const);
  const others = open ? `${ANY_JSON} | undefined` : members.length === 0 ? 'never' : undefined;
  const literals = schema.enum?.every((value) => ['string', 'number', 'boolean'].includes(typeof value));
  return {
    ...docs,
    type,
    nullable,
    required,
    ...(literals && schema.enum?.length && { enum: schema.enum }),
    ...(items && { items: shapeOf(items, nameOf) }),
    ...(type === 'object' && {
      properties: Object.fromEntries(members),
      additionalProperties:
        typeof additionalProperties === 'object'
          ? shapeOf(additionalProperties, nameOf)
          : others
            ? { type: 'string', 'x-type': others }
            : undefined,
    }),
  };
}

function spelt({ 'x-type': type }: Shape): TypeNode | undefined {
  const members = type?.split(' | ').map((name) => ts.factory.createTypeReferenceNode(name));
  return members?.length === 1 ? members[0] : members && ts.factory.createUnionTypeNode(members);
}

// Every option that is left out is off, and with no `$ref` left nothing is ever resolved.
const CONTEXT = {
  discriminators: { objects: {}, refsHandled: [] },
  injectFooter: [],
  transform: spelt,
} as unknown as GlobalContext;

/** `export type NAME = …;`, with the schema's descriptions as comments. */
export function typeDeclaration(name: string, schema: Schema, nameOf: NameOf): string {
  // A Shape is an OpenAPI schema object, in a type of our own.
  const shape = shapeOf(schema, nameOf) as SchemaObject;
  const type = transformSchemaObject(shape, { path: '#/type', ctx: CONTEXT });
  const exported = [ts.factory.createModifier(ts.SyntaxKind.ExportKeyword)];
  const declaration = ts.factory.createTypeAliasDeclaration(exported, name, undefined, type);
  addJSDocComment({ description: schema.description }, declaration as Node as PropertySignature);
  return astToString(declaration)
    .replace(/^(?: {4})+/gm, (indent) => indent.slice(indent.length / 2))
    .replace(/(?<=^ *\/?\*+ )@description /gm, '')
    .replace(/^ *\* @enum \{.*\}\n|^ *\/\*\* @enum \{.*\} \*\/\n/gm, '')
    .replace(/^( *\*) {5}/gm, '$1 ')
    .trimEnd();
}
