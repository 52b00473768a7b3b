import { didYouMean } from '../../runtime/errors/suggest.js';
import { UserError } from '../../runtime/errors/user-error.js';
import { getOwn, isObject } from '../../runtime/values/json.js';
import { quote } from '../../runtime/values/quote.js';

const WRITES = ['create', 'update', 'patch', 'delete', 'deletecollection'] as const;
const VERBS = ['get', 'list', 'watch', ...WRITES] as const;

type FaultVerb = (typeof VERBS)[number];

/** The requests that a fault hits. A key that is left out matches anything. */
interface Match {
  readonly verb?: FaultVerb | readonly FaultVerb[];
  /** The plural, such as `configmaps`. */
  readonly resource?: string;
  /** Empty for the core group. */
  readonly group?: string;
  /** Empty for the object itself. */
  readonly subresource?: string;
  readonly namespace?: string;
  readonly name?: string;
  readonly user?: string;
  /** By default it fires until it is removed. */
  readonly times?: number;
}

export interface ErrorEffect {
  readonly type: 'error';
  /** From 400 to 599. By default, 500. */
  readonly code?: number;
  readonly reason?: string;
  readonly message?: string;
  readonly retryAfterSeconds?: number;
  /** The write is made, and the error takes the place of its answer. */
  readonly afterWrite?: boolean;
}

/** Plain JSON, the same in TypeScript and over HTTP. */
export type Fault = Match &
  (
    | ErrorEffect
    | { readonly type: 'conflict' }
    | { readonly type: 'delay'; readonly milliseconds: number }
    | { readonly type: 'dropWatch' }
    | { readonly type: 'expireWatch' }
  );

export class FaultError extends UserError {
  constructor(problem: string) {
    super(`the fault is refused: ${problem}`);
  }
}

export function unknownWord(what: string, word: string, known: readonly string[]): FaultError {
  const hint = didYouMean(word, known) ?? `Choose from: ${known.join(', ') || 'none'}`;
  return new FaultError(`unknown ${what} ${quote(word)}. ${hint}`);
}

type Rule = readonly [expected: string, accepts: (value: unknown) => boolean];

const isText = (value: unknown) => typeof value === 'string';
const text: Rule = ['a string', isText];
const word: Rule = ['a string that is not empty', (value) => isText(value) && value !== ''];
const whole = (least: number, most = 2 ** 31 - 1): Rule => [
  `a whole number from ${least} to ${most}`,
  (value) => typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most,
];

const COMMON_KEYS: Record<string, Rule> = {
  type: word,
  verb: [
    'a verb or a list of at least one',
    (value) => isText(value) || (Array.isArray(value) && value.length > 0 && [...value].every(isText)),
  ],
  resource: word,
  group: text,
  subresource: text,
  namespace: word,
  name: word,
  user: word,
  times: whole(1),
};

const TYPES: Record<Fault['type'], { verbs: readonly FaultVerb[]; keys?: Record<string, Rule> }> = {
  error: {
    verbs: VERBS,
    keys: {
      code: whole(400, 599),
      reason: word,
      message: word,
      retryAfterSeconds: whole(1),
      afterWrite: ['true or false', (value) => typeof value === 'boolean'],
    },
  },
  conflict: { verbs: WRITES },
  delay: { verbs: VERBS, keys: { milliseconds: whole(1) } },
  dropWatch: { verbs: ['watch'] },
  expireWatch: { verbs: ['watch'] },
};

export const losesAnswer = (fault: Fault): boolean => fault.type === 'error' && fault.afterWrite === true;

const possibleVerbs = (fault: Fault) => (losesAnswer(fault) ? WRITES : TYPES[fault.type].verbs);

/** Those that it names, or else all that its type can hit. */
export const verbsOf = (fault: Fault): readonly string[] => [fault.verb ?? possibleVerbs(fault)].flat();

function checkShape(input: unknown): asserts input is Fault {
  if (!isObject(input)) throw new FaultError('it must be an object');
  const types = Object.keys(TYPES);
  if (typeof input.type !== 'string') throw new FaultError(`"type" must be one of: ${types.join(', ')}`);
  const type = getOwn(TYPES, input.type);
  if (!type) throw unknownWord('type', input.type, types);
  const rules = { ...COMMON_KEYS, ...type.keys };
  for (const [key, value] of Object.entries(input)) {
    const rule = getOwn(rules, key);
    if (!rule) throw unknownWord('key', key, Object.keys(rules));
    const [expected, accepts] = rule;
    if (value !== undefined && !accepts(value)) throw new FaultError(`${quote(key)} must be ${expected}`);
  }
  if (input.type === 'delay' && input.milliseconds === undefined)
    throw new FaultError('a delay needs "milliseconds"');
}

/** Checks all that does not depend on what a server serves, and returns a copy. */
export function parseFault(input: unknown): Fault {
  checkShape(input);
  const known: readonly string[] = VERBS;
  const possible: readonly string[] = possibleVerbs(input);
  for (const verb of verbsOf(input)) {
    if (!known.includes(verb)) throw unknownWord('verb', verb, known);
    if (possible.includes(verb)) continue;
    const what = losesAnswer(input) ? 'afterWrite' : input.type;
    throw new FaultError(`it can never fire on ${verb}: ${what} is only for ${possible.join(', ')}`);
  }
  return structuredClone(input);
}
