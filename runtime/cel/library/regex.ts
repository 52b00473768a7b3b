import type * as Re2 from 're2js';
import { compileRe2 } from '../../schema/pattern.js';
import type { Implementation, Library, Overload } from '../environment.js';
import { attempt, failOnSyntaxError, Failure } from '../errors.js';
import type { Meter } from '../meter.js';
import { List, type Value } from '../values.js';

const compile = (source: string) => failOnSyntaxError(() => compileRe2(source));

type Compiled = (text: string, source: string, meter: Meter) => Re2.RE2JS;

/** Pays for one search. It keeps its last pattern, so a literal is compiled once. */
function patternCache(): Compiled {
  let last: { source: string; pattern: Re2.RE2JS } | undefined;
  return (text, source, meter) => {
    meter.charge(Math.ceil((text.length + 1) / 10) * Math.ceil(source.length / 4));
    if (last?.source !== source) {
      meter.charge(source.length);
      last = { source, pattern: compile(source) };
    }
    return last.pattern;
  };
}

function withPattern(name: string, make: (patternFor: Compiled) => Implementation): Library[string] {
  const checkLiterals: Overload['checkLiterals'] = ([, arg]) => {
    const source = arg?.kind === 'literal' && arg.value;
    const outcome = typeof source === 'string' && attempt(() => compile(source));
    if (!arg || !(outcome instanceof Failure)) return undefined;
    return [arg, name === 'matches' ? 'invalid matches argument' : outcome.message];
  };
  return { instantiate: () => make(patternCache()), checkLiterals };
}

/** An empty match right after another does not count. */
function findAll(pattern: Re2.RE2JS, text: string, limit: bigint): string[] {
  const matcher = pattern.matcher(text);
  const found: string[] = [];
  for (let end = -1; found.length !== Number(limit) && matcher.find(); end = matcher.end()) {
    if (matcher.end() !== end) found.push(matcher.group() ?? '');
  }
  return found;
}

const searching = (name: string, run: (pattern: Re2.RE2JS, text: string) => Value) =>
  withPattern(
    name,
    (patternFor) => (text: string, source: string, meter: Meter) =>
      run(patternFor(text, source, meter), text),
  );

const matches = searching('matches', (pattern, text) => pattern.test(text));

export const regex: Library = {
  'matches(string, string): bool': matches,
  '(string).matches(string): bool': matches,
  '(string).find(string): string': searching('find', (pattern, text) => findAll(pattern, text, 1n)[0] ?? ''),
  '(string).findAll(string): list(string)': searching('findAll', (pattern, text) =>
    List.of(findAll(pattern, text, -1n)),
  ),
  '(string).findAll(string, int): list(string)': withPattern(
    'findAll',
    (patternFor) => (text: string, source: string, limit: bigint, meter: Meter) =>
      List.of(findAll(patternFor(text, source, meter), text, limit)),
  ),
};
