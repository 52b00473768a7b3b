// What discovery says of a kind, which follows from an outline of its model.
import { scaleKind } from '../meta/kinds.js';
import type { ResourceRegistration, SubresourceRegistration } from '../scheme.js';
import type { StreamType } from '../streams/hooks.js';
import type { KindModel, Part, Verb, VersionModel } from './model.js';

const OBJECT_VERBS = ['get', 'patch', 'update'] as const;

export const STATUS_PART: Part = { name: 'status', fields: ['status'], verbs: OBJECT_VERBS };

type VersionOutline = Pick<VersionModel, 'parts' | 'scale' | 'actions' | 'streams'>;

const STREAM_VERBS: Readonly<Record<StreamType, readonly Verb[]>> = {
  bytes: ['get'],
  terminal: ['create', 'get'],
  'port-forward': ['create', 'get'],
  proxy: ['create', 'delete', 'get', 'patch', 'update'],
};

/** The subresources that are read and written as the object is. */
export function objectSubresourcesOf({ parts, scale }: VersionOutline): SubresourceRegistration[] {
  const { group, version, kind } = scaleKind;
  const ofScale = scale ? [{ name: 'scale', kind: { group, version, kind }, verbs: OBJECT_VERBS }] : [];
  return [...parts.map(({ name, verbs }) => ({ name, verbs })), ...ofScale];
}

export function registrationFactsOf(
  { names, namespaced, verbs, roles }: Pick<KindModel, 'names' | 'namespaced' | 'verbs' | 'roles'>,
  outline: VersionOutline,
): Omit<ResourceRegistration, 'digest' | 'load'> {
  const { kind, plural, singular, shortNames, categories } = names;
  const some = <T>(items: readonly T[]) => (items.length > 0 ? items : undefined);
  const ofActions = outline.actions.map(({ name, verb, request: { group, version, kind } }) => ({
    name,
    kind: { group, version, kind },
    verbs: [verb],
  }));
  const ofStreams = outline.streams.map(({ name, type, options: { group, version, kind } }) => ({
    name,
    ...(type !== 'bytes' && { kind: { group, version, kind } }),
    verbs: STREAM_VERBS[type],
  }));
  return {
    kind,
    plural,
    singular,
    namespaced,
    shortNames: some(shortNames),
    categories: some(categories),
    verbs,
    roles,
    subresources: some([...objectSubresourcesOf(outline), ...ofActions, ...ofStreams]),
  };
}
