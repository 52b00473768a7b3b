/** A fault in an expression, at an offset into its source. */
export interface Issue {
  readonly at: number;
  readonly message: string;
}

const MAX_ISSUES = 100;
const MAX_SHOWN_LINE = 16_384;

function describe(source: string, { at, message }: Issue): string {
  const before = source.slice(0, at).split('\n');
  const column = [...(before.at(-1) ?? '')].length;
  const line = (source.split('\n')[before.length - 1] ?? '').replaceAll('\t', ' ');
  const excerpt = line && line.length <= MAX_SHOWN_LINE ? `\n | ${line}\n | ${'.'.repeat(column)}^` : '';
  return `ERROR: <input>:${before.length}:${column + 1}: ${message}${excerpt}`;
}

/** An expression that cannot be parsed, or whose types do not fit. */
export class CompileError extends Error {
  constructor(source: string, issues: readonly Issue[]) {
    const shown = issues.toSorted((a, b) => a.at - b.at).slice(0, MAX_ISSUES);
    super(shown.map((issue) => describe(source, issue)).join('\n'));
  }
}

/** CEL's error value, which `&&`, `||`, `all` and `exists` may absorb. No Error: a stack would cost more than a rule. */
export class Failure {
  constructor(readonly message: string) {}
}

export function fail(message: string): never {
  throw new Failure(message);
}

export const NO_OVERLOAD = 'no such overload';

/** Runs a parser that is independent of CEL, and turns its refusal into a failure. */
export function failOnSyntaxError<T>(parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    throw error instanceof SyntaxError ? new Failure(error.message) : error;
  }
}

/** The result of an action, or the failure that it ends in. */
export function attempt<T>(action: () => T): T | Failure {
  try {
    return action();
  } catch (error) {
    if (error instanceof Failure) return error;
    throw error;
  }
}

export const succeeds = (action: () => unknown): boolean => !(attempt(action) instanceof Failure);
