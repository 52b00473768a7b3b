// What a kind's hooks file may export, and what it must.
import type { KindModel, Part, Verb } from './model.js';

const WRITE_HOOKS = [
  'convert',
  'defaults',
  'prepareForCreate',
  'prepareForUpdate',
  'validate',
  'validateUpdate',
  'warnings',
  'canonicalize',
  'cells',
  'fields',
];

const STORAGE_HOOKS = ['claims', 'gracePeriod', 'prepareForDelete', 'holdsDeletion'];

const VIRTUAL_HOOKS: Partial<Record<Verb, string>> = {
  create: 'create',
  get: 'get',
  list: 'list',
  update: 'update',
  patch: 'update',
  delete: 'remove',
};

/** `ephemeral-containers` as `EphemeralContainers`. */
export const pascalCase = (name: string): string =>
  name.replace(/(?:^|[^A-Za-z0-9]+)(.)?/g, (_, letter: string = '') => letter.toUpperCase());

export const actionHook = (name: string): string =>
  pascalCase(name).replace(/^./, (letter) => letter.toLowerCase());

export const isStandardHook = (name: string): boolean => [...WRITE_HOOKS, ...STORAGE_HOOKS].includes(name);

export function partHooks({ name }: Part) {
  return { prepare: `prepareFor${pascalCase(name)}Update`, validate: `validate${pascalCase(name)}Update` };
}

/** The hooks that nothing can stand in for: those of actions, streams, computed fields, and a virtual kind's verbs. */
export function requiredHooksOf({ virtual, verbs, versions }: KindModel): string[] {
  const ofVerbs = virtual ? verbs.flatMap((verb) => VIRTUAL_HOOKS[verb] ?? []) : [];
  const ofSubresources = versions.flatMap(({ actions, streams }) =>
    [...actions, ...streams].map(({ name }) => actionHook(name)),
  );
  const ofFields = versions.some(({ computedFields }) => computedFields) ? ['fields'] : [];
  return [...new Set([...ofVerbs, ...ofSubresources, ...ofFields])];
}

export function hookNamesOf(model: KindModel): string[] {
  const ofParts = model.versions.flatMap(({ parts }) =>
    parts.flatMap((part) => Object.values(partHooks(part))),
  );
  return [
    ...new Set([
      ...WRITE_HOOKS,
      ...(model.virtual ? [] : STORAGE_HOOKS),
      ...ofParts,
      ...requiredHooksOf(model),
    ]),
  ];
}
