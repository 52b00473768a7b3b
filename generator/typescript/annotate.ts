// Applies a doc comment to the schema of what it stands on.
import { didYouMean } from '../../runtime/errors/suggest.js';
import type { JsonObject } from '../../runtime/values/json.js';
import type { Comment, Tag } from './comments.js';
import { objectAt, type Draft } from './draft.js';
import { KIND_TAGS } from './kind-tags.js';
import { SCHEMA_TAGS, type Subject } from './schema-tags.js';
import { adviceOnUnknown, isOrdinary, splitName } from './tag-names.js';
import { reporting, TagError } from './tag-values.js';

const STEPS = new Map([
  ['items', { key: 'items', holder: 'a list' }],
  ['values', { key: 'additionalProperties', holder: 'a record' }],
]);

const SUBJECTS: Readonly<Record<Subject, { noun: string; types: string[]; limit: string }>> = {
  number: { noun: 'a number', types: ['number', 'integer'], limit: '@minimum and @maximum' },
  string: { noun: 'a string', types: ['string'], limit: '@minLength and @maxLength' },
  list: { noun: 'a list', types: ['array'], limit: '@minItems and @maxItems' },
  object: { noun: 'an object', types: ['object'], limit: '@minProperties and @maxProperties' },
};

/** A node without a type may hold anything, or has already been reported. */
function fits(schema: JsonObject, subject: Subject): boolean {
  if (schema['x-kubernetes-int-or-string']) return subject === 'number' || subject === 'string';
  return typeof schema.type !== 'string' || SUBJECTS[subject].types.includes(schema.type);
}

function misplaced(schema: JsonObject, name: string, subject: Subject): TagError {
  const actual = Object.values(SUBJECTS).find(({ types }) => types.some((type) => type === schema.type));
  const [step] =
    [...STEPS].find(([, { key }]) => {
      const member = objectAt(schema, key);
      return member && fits(member, subject);
    }) ?? [];
  const instead =
    actual && /^m(in|ax)/.test(name) ? `Use ${actual.limit}.` : 'Remove it, or change the type.';
  return new TagError(
    `is for ${SUBJECTS[subject].noun}, and this is ${actual?.noun ?? `a ${schema.type ?? 'number or a string'}`}`,
    step ? `For each of its ${step}, write @${step}.${name}.` : instead,
  );
}

function descend(schema: JsonObject, step: string): JsonObject {
  const way = STEPS.get(step);
  if (!way) throw new TagError('is not a tag', didYouMean(step, STEPS.keys()) ?? adviceOnUnknown(step));
  const member = objectAt(schema, way.key);
  if (member || Object.keys(schema).length === 0) return member ?? {};
  throw new TagError(`is for ${way.holder}`, `Remove "${step}.", or change the type.`);
}

/** Refuses a second use, in one comment, of a tag that takes one value. */
export function checkOnce(tag: Tag, tags: readonly Tag[]): void {
  if (tags.find(({ name }) => name === tag.name) !== tag) throw new TagError('is given twice', 'Keep one.');
}

export function annotate(draft: Draft, schema: JsonObject, { prose, tags }: Comment, folder: string): void {
  const notes = tags.flatMap(({ name, text }) =>
    name === 'deprecated' ? `Deprecated${text ? `: ${text}` : '.'}` : [],
  );
  const description = [prose, ...notes].filter(Boolean).join('\n\n');
  if (description) schema.description = description;

  for (const tag of tags) {
    if (isOrdinary(tag.name)) continue;
    reporting(draft, tag, () => {
      const { steps, base } = splitName(tag.name);
      const known = SCHEMA_TAGS.get(base);
      if (!known && KIND_TAGS.has(base))
        throw new TagError('is for a kind', 'Move it to the interface that extends Resource.');
      if (!known) throw new TagError('is not a tag', adviceOnUnknown(base));
      const target = steps.reduce(descend, schema);
      if (known.on && !fits(target, known.on)) throw misplaced(target, base, known.on);
      if (!known.repeats) checkOnce(tag, tags);
      known.apply({ draft, schema: target, key: known.key, text: tag.text, origin: tag.origin, folder });
    });
  }
}
