import type { Schema } from './schema.js';

/** A node's closure. Call it as `compiled.run(…)`: the first call compiles it, and replaces `run`. */
export interface Compiled<Args extends unknown[], Result = void> {
  run: (...args: Args) => Result;
}

/** Compiles each node once, when a value first reaches it, so a schema may be huge or cyclic. */
export function lazyCompiler<Args extends unknown[], Result>(
  build: (node: Schema) => (...args: Args) => Result,
): (node: Schema) => Compiled<Args, Result> {
  const known = new Map<Schema, Compiled<Args, Result>>();
  return (node) => {
    const compiled: Compiled<Args, Result> = known.get(node) ?? {
      run: (...args) => (compiled.run = build(node))(...args),
    };
    known.set(node, compiled);
    return compiled;
  };
}
