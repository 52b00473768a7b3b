// `x-kindsmith-streams`: subresources that a hook answers with a stream.
import type { Definitions, Schema } from '../../schema/schema.js';
import type { StreamType } from '../../streams/hooks.js';
import { getOwn } from '../../values/json.js';
import type { CrdSpec, CrdVersion } from '../crd-keys.js';
import { pascalCase } from '../hook-names.js';
import type { StreamModel } from '../model.js';
import { SchemaNode, type Written } from '../schema-node.js';
import { checkHookName, namesBeforeActions } from './actions.js';
import { checkSchema } from './schema.js';

const KEY = 'x-kindsmith-streams';
const RESERVED = ['apiVersion', 'kind', 'metadata'];

const flag = (description: string): Schema => ({ type: 'boolean', description });

/** The options that each type has, declared or not. */
const STANDARD_OPTIONS: Readonly<Record<StreamType, Readonly<Record<string, Schema>>>> = {
  bytes: {},
  terminal: {
    stdin: flag('Whether the client sends input.'),
    stdout: flag('Whether the client receives the standard output.'),
    stderr: flag('Whether the client receives the error output.'),
    tty: flag('Whether the session has a terminal, which merges the two outputs.'),
  },
  'port-forward': {
    ports: {
      type: 'array',
      items: { type: 'integer', format: 'int32' },
      description: 'The ports to forward, for a client that uses the channels of a WebSocket.',
    },
  },
  proxy: { path: { type: 'string', description: 'The path to ask the target for.' } },
};

const declaredIn = (version: CrdVersion) =>
  (version[KEY] ?? []).map((stream, index) => ({ stream, place: version.place.at(KEY).at(index) }));

export function optionSchemasOf(version: CrdVersion): Written[] {
  return declaredIn(version).flatMap(({ stream: { options }, place }) =>
    options ? [{ schema: options, place: place.at('options') }] : [],
  );
}

const isScalar = ({ type }: Schema) => /^(string|integer|number|boolean)$/.test(type ?? '');
const typeOf = ({ type, items }: Schema) => (items ? `list of ${items.type}` : type);

/** A node's schema, with whatever it and its items refer to written out. */
function inlined(node: SchemaNode): Schema {
  const items = node.child('items');
  const own = ({ schema: { $ref, ...rest } }: SchemaNode) => rest;
  return { ...own(node), ...(items && { items: own(items) }) };
}

function optionOf(name: string, node: SchemaNode, standard: Schema | undefined): Schema {
  const schema = inlined(node);
  const { place } = node.written;
  if (RESERVED.includes(name)) place.forbidden(`an option may not be called ${name}`, 'Choose another name.');
  else if (standard && typeOf(standard) !== typeOf(schema))
    place.forbidden(`this type of stream has ${name} as a ${typeOf(standard)}`, 'Choose another name.');
  else if (!isScalar(schema.items ?? schema) || schema.items?.type === 'boolean') {
    const advice = 'Make it a string, a number, a boolean, or a list of strings or numbers.';
    place.forbidden('a query cannot spell this option', advice);
  }
  return { ...standard, ...schema };
}

function optionsOf(type: StreamType, root: SchemaNode): Schema {
  const standard = STANDARD_OPTIONS[type];
  const declared = root
    .properties()
    .map(([name, node]) => [name, optionOf(name, node, getOwn(standard, name))] as const);
  return { ...inlined(root), properties: { ...standard, ...Object.fromEntries(declared) } };
}

export function streamsOf(
  spec: CrdSpec,
  version: CrdVersion,
  used: ReadonlyMap<string, Written>,
  definitions: Definitions,
): StreamModel[] {
  const actions = (version['x-kindsmith-actions'] ?? []).map(({ name = '' }) => name);
  const taken = new Set([...namesBeforeActions(version), ...actions]);
  return declaredIn(version).map(({ stream, place }) => {
    const { name = '', type = 'bytes', description, options = { type: 'object' } } = stream;
    const { kind = `${pascalCase(spec.names?.kind ?? '')}${pascalCase(name)}Options` } = stream;
    checkHookName(name, 'log', taken, place.at('name'));
    if (!stream.type) place.at('type').required('', 'Write bytes, terminal, port-forward or proxy.');
    if (stream.kind !== undefined && !/^[A-Z][A-Za-z0-9]*$/.test(kind))
      place.at('kind').invalid(kind, 'must be letters and digits, and begin with a capital', 'Remove it.');
    const nodeOf = (schema: Schema) => new SchemaNode({ schema, place: place.at('options') }, used);
    const schema = optionsOf(type, nodeOf(options));
    checkSchema(nodeOf(schema), false, definitions);
    return {
      name,
      type,
      ...(description && { description }),
      options: { group: spec.group ?? '', version: version.name ?? '', kind, schema },
    };
  });
}
