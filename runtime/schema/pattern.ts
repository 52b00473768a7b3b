import { createRequire } from 'node:module';
import type * as Re2 from 're2js';

const require = createRequire(import.meta.url);

/** Bad syntax is a SyntaxError. */
export function compileRe2(source: string): Re2.RE2JS {
  // `require` is untyped; it lets the package load only once a pattern is met.
  const { RE2JS, RE2JSException } = require('re2js') as typeof Re2;
  try {
    return RE2JS.compile(source);
  } catch (error) {
    throw error instanceof RE2JSException ? new SyntaxError(error.message, { cause: error }) : error;
  }
}

/** Compiles an RE2 pattern, which matches anywhere in a text and in linear time. */
export function compilePattern(source: string): (text: string) => boolean {
  const pattern = compileRe2(source);
  return (text) => pattern.test(text);
}
