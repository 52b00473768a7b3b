// Readers of the text after a tag's name.
import { parseJson } from '../../runtime/codecs/json.js';
import { parseYaml } from '../../runtime/codecs/yaml.js';
import { didYouMean } from '../../runtime/errors/suggest.js';
import { isNumeric, type Json } from '../../runtime/values/json.js';
import type { Tag } from './comments.js';
import type { Draft } from './draft.js';

/** What is wrong with a tag. The message follows the tag's name. */
export class TagError extends Error {
  constructor(
    message: string,
    readonly advice: string,
  ) {
    super(message);
  }
}

/** Runs `apply`, and reports a `TagError` at the tag. */
export function reporting(draft: Draft, tag: Tag, apply: () => void): void {
  try {
    apply();
  } catch (error) {
    if (!(error instanceof TagError)) throw error;
    draft.error(tag.origin, `@${tag.name} ${error.message}`, error.advice);
  }
}

function expected(what: string, written: string, advice: string): TagError {
  return new TagError(`needs ${what}${written ? `, not ${written}` : ''}`, advice);
}

/** The value that a text spells in JSON, if it does. */
export function asJson(written: string): Json | undefined {
  try {
    return parseJson(written);
  } catch {
    return undefined;
  }
}

const oneLine = (written: string) =>
  written
    .split('\n')
    .map((line) => line.trim())
    .join(' ');

/** The text as it stands, on one line, or what it spells if all of it is one JSON string. */
export function text(written: string): string {
  if (!written) throw expected('a text', '', 'Write it after the tag.');
  const quoted = asJson(written);
  return typeof quoted === 'string' ? quoted : oneLine(written);
}

export function pattern(written: string): string {
  if (written.includes('\n'))
    throw new TagError('must be on one line', 'Join the lines, or move the description above the tags.');
  if (/^".*"$/.test(written) && asJson(written) === undefined)
    throw expected(
      'a bare pattern or a JSON string',
      written,
      'Remove the quotes, or double each backslash.',
    );
  if (/^\/(\^.*|.*\$)\/[a-z]*$/.test(written))
    throw expected(
      'a pattern without slashes around it',
      written,
      'Remove them. For a flag, start with (?i).',
    );
  return text(written);
}

export function flag(written: string): boolean {
  if (written === '' || written === 'true') return true;
  if (written === 'false') return false;
  throw expected('nothing, true or false', written, 'Put any description before the tags.');
}

export function number(written: string): number | bigint {
  const parsed = asJson(written.replace(/(?<=\d)_(?=\d)/g, ''));
  if (isNumeric(parsed)) return parsed;
  throw expected('a number', written, 'Write one such as 10, and put any description before the tags.');
}

export function count(written: string): number | bigint {
  const parsed = number(written);
  if (parsed >= 0 && Number.isInteger(Number(parsed))) return parsed;
  throw expected('a whole number from 0', written, 'Write one such as 10.');
}

/** JSON, or the looser spelling of YAML, such as `{ size: 1, tags: ['a'] }`. */
export function value(written: string): Json {
  const advice = 'Write JSON, such as "red", 3, [1, 2] or {"size": 1}.';
  if (!written) throw expected('a value', '', advice);
  try {
    return asJson(written) ?? parseYaml(oneLine(written));
  } catch {
    throw expected('a value', written, advice);
  }
}

/** Names, apart by spaces or commas. */
export function names(written: string): string[] {
  const found = written.match(/"(?:[^"\\]|\\.)*"|[^\s,]+/g);
  if (!found) throw expected('one or more names', '', 'Write them after the tag, apart by spaces.');
  return found.map(text);
}

/** A word may hold spaces inside quotes or square brackets, as a JSON path's filter does. */
const WORD = /(?:"(?:[^"\\]|\\.)*"|\[[^[\]]*\]|\S)+/g;

/** Reads `a b key=value`: the first words fill `positional`, and each may also be given by its name. */
export function fields<Key extends string>(
  written: string,
  positional: readonly Key[],
  named: readonly Key[],
  example: string,
): Partial<Record<Key, string>> {
  const advice = `Write it as in ${example}`;
  const known = [...positional, ...named];
  const free = [...positional];
  const result: Partial<Record<Key, string>> = {};
  if (!written) throw expected('more', '', advice);
  for (const word of oneLine(written).match(WORD) ?? []) {
    const [, name, rest = word] = /^(\w+)=(.*)$/.exec(word) ?? [];
    const key = name === undefined ? free.shift() : known.find((candidate) => candidate === name);
    if (key === undefined) {
      const suggestion = name && (didYouMean(name, known) ?? `It takes ${known.join(', ')}.`);
      throw new TagError(`does not take ${word}`, suggestion ?? advice);
    }
    result[key] = text(rest);
  }
  return result;
}
