// `x-kindsmith-actions`: subresources that a hook answers.
import * as field from '../../errors/field.js';
import type { Definitions, Schema } from '../../schema/schema.js';
import { deepEqual, type Json } from '../../values/json.js';
import type { CrdAction, CrdSpec, CrdVersion } from '../crd-keys.js';
import { actionHook, isStandardHook, pascalCase } from '../hook-names.js';
import type { ActionModel, Message } from '../model.js';
import type { Place } from '../problems.js';
import { SchemaNode, type Written } from '../schema-node.js';
import { checkLabel } from './names.js';
import { hasFieldNumbers } from './protobuf.js';
import { checkSchema } from './schema.js';

const KEY = 'x-kindsmith-actions';
const NO_FIELDS: Schema = { type: 'object' };

const declaredIn = (version: CrdVersion) =>
  (version[KEY] ?? []).map((action, index) => ({ action, place: version.place.at(KEY).at(index) }));

/** The schemas of a version's requests and responses. */
export function messageSchemasOf(version: CrdVersion): Written[] {
  return declaredIn(version).flatMap(({ action, place }) =>
    (['request', 'response'] as const).flatMap((side) => {
      const schema = action[side];
      return schema ? [{ schema, place: place.at(side) }] : [];
    }),
  );
}

/** The names of a version's status, scale and parts. */
export const namesBeforeActions = (version: CrdVersion): string[] => [
  ...Object.keys(version.subresources ?? {}),
  ...(version['x-kindsmith-parts'] ?? []).map(({ name = '' }) => name),
];

/** Checks the name of a subresource that a hook of the same name answers, and takes it. */
export function checkHookName(name: string, example: string, taken: Set<string>, place: Place): void {
  if (!name) place.required('', `Name the subresource, such as "name: ${example}".`);
  else if (taken.has(name)) place.error(field.duplicate(place.field, name), 'Choose another name.');
  else if (isStandardHook(actionHook(name)))
    place.invalid(name, 'is the name of another hook', 'Choose another name.');
  else checkLabel(name, place);
  taken.add(name);
}

function checkAction(
  { name = '', verb, request, response }: CrdAction,
  taken: Set<string>,
  place: Place,
): void {
  checkHookName(name, 'restart', taken, place.at('name'));
  if (verb === 'get' && !response)
    place.at('response').required('', 'Give the schema of what a get returns.');
  if (verb === 'get' && request)
    place.at('request').forbidden('a get has no body', 'Remove it, or write "verb: create".');
}

export function actionsOf(
  spec: CrdSpec,
  version: CrdVersion,
  used: ReadonlyMap<string, Written>,
  definitions: Definitions,
): ActionModel[] {
  const taken = new Set(namesBeforeActions(version));
  return declaredIn(version).map(({ action, place }) => {
    checkAction(action, taken, place);
    const { name = '', verb = 'create', description, apiVersion, kind } = action;
    const own = { group: spec.group ?? '', version: version.name ?? '' };
    const [named = '', group = ''] = apiVersion?.split('/').reverse() ?? [];
    const stem = `${pascalCase(spec.names?.kind ?? '')}${pascalCase(name)}`;

    function message(side: 'request' | 'response', identity: Omit<Message, 'schema'>): Message {
      const schema = action[side] ?? NO_FIELDS;
      const node = new SchemaNode({ schema, place: place.at(side) }, used);
      checkSchema(node, false, definitions);
      return { ...identity, schema, ...(hasFieldNumbers(node) && { protobuf: true }) };
    }

    const request = message('request', {
      ...(apiVersion ? { group, version: named } : own),
      kind: kind ?? `${stem}Request`,
    });
    // Schemas are JSON, in a type of their own.
    const echoes = kind !== undefined && deepEqual(action.request as Json, action.response as Json);
    const response =
      action.response && (echoes ? request : message('response', { ...own, kind: `${stem}Response` }));
    return {
      name,
      verb,
      ...(description && { description }),
      request: (verb === 'get' && response) || request,
      ...(response && { response }),
    };
  });
}
