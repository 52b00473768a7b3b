import type { ActionModel, KindModel, StreamModel, VersionModel } from '../../runtime/model/model.js';
import type { DocumentPath } from '../../runtime/model/problems.js';
import type { Origin, Project } from '../read/project.js';
import { compareFields, pairFields, type FieldPair, type Finding } from './compare-fields.js';
import { compareMoves } from './compare-moves.js';
import { Field, spellFieldPath } from './field.js';
import {
  ACTION_RULES,
  KIND_RULES,
  PART_RULES,
  SCALE_RULES,
  STREAM_RULES,
  VERSION_RULES,
} from './kind-rules.js';
import type { Rule } from './rule.js';

/** Something that would break clients or stored objects. `check --format json` prints it as it is. */
export interface BreakingChange {
  readonly rule: string;
  readonly group: string;
  readonly kind: string;
  readonly version?: string;
  readonly subresource?: string;
  /** Which of an action's bodies has the field, or that a stream's options have it. */
  readonly body?: 'request' | 'response' | 'options';
  readonly field?: string;
  readonly message: string;
  /** In the present schemas, so a removed kind has none. */
  readonly file?: string;
  readonly line?: number;
}

type Found = Finding & Pick<BreakingChange, 'version' | 'subresource' | 'body'>;

const within = (origin: Origin, ...path: DocumentPath): Origin => ({
  ...origin,
  path: [...origin.path, ...path],
});

function apply<Subject>(
  rules: readonly Rule<Subject>[],
  before: Subject,
  after: Subject,
  origin: Origin,
): Found[] {
  return rules
    .filter((rule) => rule.breaks(before, after))
    .map((rule) => ({
      rule: rule.id,
      message: rule.describe(before, after),
      origin: within(origin, ...rule.at),
    }));
}

/** Compares each member of a list with the former one of its name. */
function compareNamed<Member extends { readonly name: string }>(
  olds: readonly Member[],
  members: readonly Member[],
  compare: (before: Member, after: Member, index: number) => Found[],
): Found[] {
  return members.flatMap((after, index) => {
    const before = olds.find(({ name }) => name === after.name);
    return before ? compare(before, after, index) : [];
  });
}

function compareAction(old: KindModel, before: ActionModel, after: ActionModel, origin: Origin): Found[] {
  const inBody = (body: 'request' | 'response'): Found[] => {
    const [was, is] = [before[body], after[body]];
    if (!was || !is) return [];
    const pairs = pairFields(
      Field.root(old, was.schema, []),
      Field.root(origin.model, is.schema, [...origin.path, body]),
    );
    return compareFields(pairs, body === 'request' ? 'sent' : 'received').map((found) => ({
      ...found,
      body,
    }));
  };
  const hasRequest = before.verb === 'create' && after.verb === 'create';
  return [
    ...apply(ACTION_RULES, before, after, origin),
    ...(hasRequest ? inBody('request') : []),
    ...inBody('response'),
  ];
}

function compareStream(old: KindModel, before: StreamModel, after: StreamModel, origin: Origin): Found[] {
  const changes = apply(STREAM_RULES, before, after, origin);
  if (before.type !== after.type) return changes;
  const pairs = pairFields(
    Field.root(old, before.options.schema, []),
    Field.root(origin.model, after.options.schema, [...origin.path, 'options']),
  );
  return [...changes, ...compareFields(pairs, 'sent').map((found): Found => ({ ...found, body: 'options' }))];
}

/** A write to the object itself no longer changes a field that a subresource has taken over. */
function takenOver(before: VersionModel, after: VersionModel, pairs: readonly FieldPair[]): Found[] {
  const ownerOf = ({ parts }: VersionModel, field: string) =>
    parts.find(({ fields }) => fields.includes(field));
  return pairs.flatMap(({ before: was, after: is, path }) => {
    const field = spellFieldPath(path);
    const owner = ownerOf(after, field);
    if (!owner || was.isUndeclared || ownerOf(before, field)) return [];
    const message = `can now be written only through the subresource ${owner.name}`;
    return [{ rule: 'subresource-fields-changed', message, path, origin: is.origin }];
  });
}

function compareVersion(old: KindModel, before: VersionModel, after: VersionModel, origin: Origin): Found[] {
  const { model } = origin;
  const schemaPath = [...origin.path, 'schema', 'openAPIV3Schema'];
  const pairs = pairFields(Field.root(old, before.schema, []), Field.root(model, after.schema, schemaPath));
  const inSchema = [...compareFields(pairs, 'sent'), ...compareMoves(pairs, old, model, after.name)];
  if (!before.served) return before.name === old.storageVersion ? inSchema : [];

  const named = (subresource: string, list: Found[]) => list.map((found) => ({ ...found, subresource }));
  const scaleOrigin = within(origin, 'subresources', 'scale');
  return [
    ...apply(VERSION_RULES, before, after, origin),
    ...(before.scale && after.scale
      ? named('scale', apply(SCALE_RULES, before.scale, after.scale, scaleOrigin))
      : []),
    ...compareNamed(before.parts, after.parts, (was, is) =>
      named(is.name, apply(PART_RULES, was, is, within(origin, 'x-kindsmith-parts'))),
    ),
    ...takenOver(before, after, pairs),
    ...compareNamed(before.actions, after.actions, (was, is, index) =>
      named(is.name, compareAction(old, was, is, within(origin, 'x-kindsmith-actions', index))),
    ),
    ...compareNamed(before.streams, after.streams, (was, is, index) =>
      named(is.name, compareStream(old, was, is, within(origin, 'x-kindsmith-streams', index))),
    ),
    ...inSchema,
  ];
}

function removedVersions(old: KindModel, origin: Origin): Found[] {
  return old.versions.flatMap(({ name: version, served }) => {
    if (origin.model.versions.some(({ name }) => name === version)) return [];
    if (version === old.storageVersion && !old.virtual && !old.storedIn) {
      const message = 'was removed, though objects are stored in it';
      return [{ rule: 'storage-version-removed', message, version, origin }];
    }
    return served ? [{ rule: 'version-removed', message: 'was removed', version, origin }] : [];
  });
}

function compareKind(old: KindModel, model: KindModel): Found[] {
  const spec = { model, path: ['spec'] };
  return [
    ...apply(KIND_RULES, old, model, spec),
    ...removedVersions(old, within(spec, 'versions')),
    ...compareNamed(old.versions, model.versions, (before, after, index) =>
      compareVersion(old, before, after, within(spec, 'versions', index)).map((found) => ({
        ...found,
        version: after.name,
      })),
    ),
  ];
}

/** Every change from `before` to `after` that would break clients or stored objects, by group and kind. */
export function findBreakingChanges(before: Project, after: Project): BreakingChange[] {
  const byName = (name: 'kind' | 'plural') =>
    new Map(after.kinds.map(({ model }) => [`${model.group}/${model.names[name]}`, model]));
  const [byKind, byPlural] = [byName('kind'), byName('plural')];
  return before.kinds.flatMap(({ model: old }): BreakingChange[] => {
    const {
      group,
      names: { kind, plural },
    } = old;
    const model = byKind.get(`${group}/${kind}`) ?? byPlural.get(`${group}/${plural}`);
    if (!model) return [{ rule: 'kind-removed', group, kind, message: 'was removed' }];
    return compareKind(old, model).map(({ rule, version, subresource, body, path, message, origin }) => {
      const { file, line } = after.locate(origin) ?? {};
      const field = path?.length ? spellFieldPath(path) : undefined;
      return { rule, group, kind, version, subresource, body, field, message, file, line };
    });
  });
}
