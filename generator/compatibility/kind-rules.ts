import type {
  ActionModel,
  KindModel,
  Message,
  NameFormat,
  Part,
  ScalePaths,
  StreamModel,
  VersionModel,
} from '../../runtime/model/model.js';
import { differs, lostAny, lowered, replaced, rule, turnedOff, type Rule } from './rule.js';

/** Each allows all the names that the next does. */
const NAME_FORMATS: readonly NameFormat[] = ['path-segment', 'dns-subdomain', 'dns-label', 'dns-1035-label'];

const isStricter = (before: NameFormat, after: NameFormat) =>
  NAME_FORMATS.indexOf(after) > NAME_FORMATS.indexOf(before);

export const KIND_RULES: readonly Rule<KindModel>[] = [
  rule('name-changed', 'names.kind', ({ names }) => names.kind, differs),
  rule('name-changed', 'names.listKind', ({ names }) => names.listKind, differs),
  rule('name-changed', 'names.plural', ({ names }) => names.plural, differs),
  rule('name-changed', 'names.singular', ({ names }) => names.singular, differs),
  rule('short-name-removed', 'names.shortNames', ({ names }) => names.shortNames, lostAny),
  rule('category-removed', 'names.categories', ({ names }) => names.categories, lostAny),
  rule('scope-changed', 'scope', ({ namespaced }) => (namespaced ? 'Namespaced' : 'Cluster'), differs),
  rule('dialect-changed', 'x-kindsmith-dialect', ({ dialect }) => dialect, differs),
  rule('name-format-changed', 'x-kindsmith-name-format', ({ nameFormat }) => nameFormat, isStricter),
  rule('verb-removed', 'x-kindsmith-verbs', ({ verbs }) => verbs, lostAny),
  rule('ttl-shortened', 'x-kindsmith-ttl', ({ ttl }) => ttl, lowered),
  rule('virtual-changed', 'x-kindsmith-virtual', ({ virtual }) => virtual, differs),
  rule('store-changed', 'x-kindsmith-stored-in', ({ storedIn }) => storedIn, differs),
  rule('policy-changed', 'x-kindsmith-generation', ({ generation }) => generation, turnedOff),
  rule('policy-changed', 'x-kindsmith-strategic-merge', ({ strategicMerge }) => strategicMerge, turnedOff),
  rule(
    'policy-changed',
    'x-kindsmith-policies.unconditionalUpdate',
    ({ policies }) => !!policies.unconditionalUpdate,
    turnedOff,
  ),
  rule(
    'policy-changed',
    'x-kindsmith-policies.createOnUpdate',
    ({ policies }) => !!policies.createOnUpdate,
    turnedOff,
  ),
  rule(
    'policy-changed',
    'x-kindsmith-policies.returnDeleted',
    ({ policies }) => !!policies.returnDeleted,
    differs,
  ),
];

const subresourcesOf = ({ parts, scale }: VersionModel) => [
  ...parts.map(({ name }) => name),
  ...(scale ? ['scale'] : []),
];

export const VERSION_RULES: readonly Rule<VersionModel>[] = [
  rule('version-not-served', 'served', ({ served }) => served, turnedOff),
  rule('subresource-removed', 'subresources', subresourcesOf, lostAny),
  rule('action-removed', 'x-kindsmith-actions', ({ actions }) => actions.map(({ name }) => name), lostAny),
  rule('stream-removed', 'x-kindsmith-streams', ({ streams }) => streams.map(({ name }) => name), lostAny),
  rule('selectable-field-removed', 'selectableFields', ({ selectableFields }) => selectableFields, lostAny),
];

export const SCALE_RULES: readonly Rule<ScalePaths>[] = [
  rule('scale-changed', 'specReplicasPath', (scale) => scale.specReplicasPath, differs),
  rule('scale-changed', 'statusReplicasPath', (scale) => scale.statusReplicasPath, differs),
  rule('scale-changed', 'labelSelectorPath', (scale) => scale.labelSelectorPath, replaced),
];

export const PART_RULES: readonly Rule<Part>[] = [
  rule('verb-removed', 'verbs', ({ verbs }) => verbs, lostAny),
  rule('subresource-fields-changed', 'fields', ({ fields }) => fields, lostAny),
];

const typeOf = ({ group, version, kind }: Message) => [group, version, kind].filter(Boolean).join('/');

export const STREAM_RULES: readonly Rule<StreamModel>[] = [
  rule('stream-changed', 'type', ({ type }) => type, differs),
  rule('stream-changed', 'kind', ({ options }) => options.kind, differs),
];

export const ACTION_RULES: readonly Rule<ActionModel>[] = [
  rule('action-changed', 'verb', ({ verb }) => verb, differs),
  rule('action-changed', 'request', ({ request }) => typeOf(request), differs),
  rule('action-changed', 'response', ({ response }) => (response ? typeOf(response) : 'Status'), differs),
];
