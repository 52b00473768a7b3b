// Seeded random input for the tests of parsers.
import fc from 'fast-check';
import { StatusError } from '../../runtime/errors/status-error.js';

export function forAll(arbitrary, check) {
  fc.assert(
    fc.property(arbitrary, (value) => void check(value)),
    { seed: 1, numRuns: 500 },
  );
}

/** Text put together from a grammar's own tokens, which reaches further than random characters do. */
export function textOf(tokens) {
  const piece = fc.oneof(
    { arbitrary: fc.constantFrom(...tokens), weight: 20 },
    { arbitrary: fc.integer({ min: 0, max: 0xffff }).map((code) => String.fromCharCode(code)), weight: 1 },
  );
  return fc.array(piece, { maxLength: 16, size: 'max' }).map((pieces) => pieces.join(''));
}

const WORDS = ['__proto__', 'constructor', 'yes', 'null', '~', '<<', '---', '1', '0x', 'e', 'a', 'é', '😀'];
const text = textOf([...WORDS, ...' \n\n\t\r:#-?.,_"\'\\|>&*![]{}%']).map((value) => value.toWellFormed());
const key = fc.oneof(fc.constantFrom(...WORDS), text);

const scalar = fc.oneof(
  fc.constantFrom(null, true, false, ...WORDS),
  fc.maxSafeInteger(),
  fc.bigInt(2n ** 53n, 2n ** 63n - 1n),
  fc.bigInt(-(2n ** 63n), -(2n ** 53n)),
  fc.double({ noNaN: true, noDefaultInfinity: true, noInteger: true }),
  text,
);

export const { value: jsonValue, object: jsonObject } = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 3 }, scalar, fc.array(tie('value'), { maxLength: 4 }), tie('object')),
  object: fc.array(fc.tuple(key, tie('value')), { maxLength: 4 }).map(Object.fromEntries),
}));

/** The `StatusError` that an action throws, if any. Every other error fails the test. */
export function refusal(action) {
  try {
    action();
    return undefined;
  } catch (error) {
    if (error instanceof StatusError) return error;
    throw error;
  }
}

export const nestedLists = (depth) => '['.repeat(depth) + ']'.repeat(depth);
