// Tells kindsmith's tags from JSDoc's, and both from mistakes.
import { closest } from '../../runtime/errors/suggest.js';
import { KIND_TAGS } from './kind-tags.js';
import { SCHEMA_TAGS } from './schema-tags.js';

/** Tags of JSDoc, TSDoc and TypeDoc that say nothing about a schema. */
const ORDINARY = new Set(
  `abstract access alias alpha augments author beta copyright deprecated experimental extends file
  fileoverview hidden ignore inheritDoc inheritdoc interface internal label license link memberof module name
  namespace note override package packageDocumentation param private privateRemarks prop property protected
  public readonly remarks return returns sealed see since summary template throws todo tutorial typeParam
  typedef version`.split(/\s+/),
);

/** What other tools call some of the tags. */
const SYNONYMS = new Map([
  ['min', 'minimum'],
  ['max', 'maximum'],
  ['regex', 'pattern'],
  ['defaultValue', 'default'],
  ['readOnly', 'immutable'],
  ['categories', 'category'],
  ['cluster', 'scope Cluster'],
  ['namespaced', 'scope Namespaced'],
  ['printColumn', 'column'],
  ['selectableField', 'selectable'],
  ['validation', 'rule'],
]);

const KNOWN = [...SCHEMA_TAGS.keys(), ...KIND_TAGS.keys()];

export const isOrdinary = (name: string) => ORDINARY.has(name);

/** Splits `items.values.minimum` into the way to a member and the tag for it. */
export function splitName(name: string): { steps: string[]; base: string } {
  const steps = name.split('.');
  return { base: steps.pop() ?? '', steps };
}

/** Whether a word is a tag or a likely misspelling of one, rather than a user's text. */
export function isTagName(name: string): boolean {
  const { steps, base } = splitName(name);
  if (!steps.every((step) => closest(step, ['items', 'values']))) return false;
  return isOrdinary(base) || SYNONYMS.has(base) || closest(base, KNOWN) !== undefined;
}

export function adviceOnUnknown(name: string): string {
  const meant = SYNONYMS.get(name) ?? closest(name, [...KNOWN, ...ORDINARY]);
  return meant
    ? `Did you mean "@${meant}"?`
    : 'See docs/typescript.md for the tags. If this is prose, put it in backticks.';
}
