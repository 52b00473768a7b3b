import { check } from './check.js';
import type { Environment } from './environment.js';
import { parse } from './parse.js';
import { plan, type Evaluate } from './plan.js';
import type { Type } from './types.js';

export interface Program {
  readonly type: Type;
  /** The variables that it reads. */
  readonly uses: ReadonlySet<string>;
  /** Takes a value for each of the environment's variables. It throws a Failure, or CostExceeded. */
  readonly evaluate: Evaluate;
}

/** Throws a CompileError if the source is no expression, or does not fit the environment. */
export function compile(source: string, environment: Environment): Program {
  const expression = parse(source, environment.bindings);
  const { type, uses, overloads } = check(source, expression, environment);
  return { type, uses, evaluate: plan(expression, environment, overloads) };
}
