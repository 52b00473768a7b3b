// The sorts of value that flags take.
import { resolve } from 'node:path';
import { parseDuration } from '../../runtime/values/duration.js';

export interface Flag<T> {
  /** Stands for the value in help. */
  readonly placeholder: string;
  readonly description: string;
  readonly default?: string;
  readonly isPath?: boolean;
  /** It may be given many times, or as an array. Its value is the list of them all, which may be empty. */
  readonly repeatable?: boolean;
  /** Ends the sentence "… must be", for text that `parse` refuses. */
  readonly expected: string;
  /** Gives nothing for text that is wrong. */
  readonly parse: (text: string) => T | undefined;
}

/** What was given for a flag, as the values that it parses one by one. */
export const occurrences = (flag: Flag<unknown>, given: unknown): unknown[] =>
  flag.repeatable && Array.isArray(given) ? given : [given];

export const path = {
  isPath: true,
  expected: 'a path',
  // PEM in place of its file's name is refused here, before an error about the file can quote it.
  parse: (text: string) => (text === '' || text.includes('-----BEGIN ') ? undefined : resolve(text)),
};

/** In milliseconds. */
export const duration = {
  expected: 'a duration from 0 to 500h, such as 90s or 1h30m',
  parse: (text: string) => {
    const milliseconds = Number(parseDuration(text) ?? -1) / 1e6;
    // Timers overflow a little beyond this bound.
    return milliseconds >= 0 && milliseconds <= 500 * 3_600_000 ? Math.ceil(milliseconds) : undefined;
  },
};

export const positiveDuration = {
  expected: 'a duration above 0 and up to 500h, such as 90s or 1h30m',
  parse: (text: string) => duration.parse(text) || undefined,
};

/** In seconds. */
export const tokenLifetime = {
  expected: '0, or a duration from 1h to 2^32 seconds, such as 24h',
  parse: (text: string) => {
    const seconds = Number(parseDuration(text) ?? -1) / 1e9;
    return seconds === 0 || (seconds >= 3600 && seconds <= 2 ** 32) ? Math.floor(seconds) : undefined;
  },
};

/** Such a flag is true when it stands alone. */
export const onOrOff = {
  placeholder: 'true|false',
  expected: 'true or false',
  parse: (text: string) =>
    /^(1|t|true)$/i.test(text) ? true : /^(0|f|false)$/i.test(text) ? false : undefined,
} as const;

export const oneOf = <T extends string>(...choices: T[]) => ({
  expected: choices.join(', ').replace(/, (?!.*, )/, ' or '),
  parse: (text: string) => choices.find((choice) => choice === text),
});

export const text = {
  expected: 'some text',
  parse: (given: string) => given,
};

/** Separated by commas. Empty text is an empty list. */
export const list = {
  expected: 'a list separated by commas',
  parse: (given: string) => given.split(',').flatMap((item) => item.trim() || []),
};

export const count = {
  expected: 'a whole number from 0 up',
  parse: (given: string) => (/^\d{1,9}$/.test(given) ? Number(given) : undefined),
};

export const positiveCount = {
  expected: 'a whole number from 1 up',
  parse: (given: string) => count.parse(given) || undefined,
};
