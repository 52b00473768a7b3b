// Compiles the expressions of admission policies and webhooks, both to validate them and to run them.
import { lazy } from '../../values/lazy.js';
import { compile, type Program } from '../compile.js';
import { indexFunctions, type Environment } from '../environment.js';
import { CompileError } from '../errors.js';
import { standardFunctions } from '../library/index.js';
import { DYN, objectType, printType, type Type } from '../types.js';
import { authorization, AUTHORIZER, RESOURCE_CHECK } from './authorizer.js';
import { NAMESPACE, REQUEST } from './types.js';

/** What an expression may use besides `object`, `oldObject`, `request` and `namespaceObject`. */
export interface Scope {
  readonly params?: boolean;
  /** By default it may. */
  readonly authorizer?: boolean;
  readonly variables?: Variables;
  /** Adds functions and struct types. */
  readonly extend?: (environment: Environment) => Environment;
}

export type Expression = { readonly source: string } & (
  | { readonly program: Program; readonly inputs: readonly string[]; readonly fault?: undefined }
  | { readonly fault: string; readonly program?: undefined }
);

export type Variables = ReadonlyMap<string, Expression>;

const functions = lazy(() => new Map([...standardFunctions(), ...indexFunctions([authorization])]));

const SCALARS = ['bool', 'int', 'uint', 'double', 'string', 'bytes', 'null', 'timestamp', 'duration'];

/** Of a variable's type, only scalars, lists and maps are kept. */
function declared(type: Type): Type {
  if (type.name === 'list' || type.name === 'map')
    return { ...type, parameters: type.parameters.map(declared) };
  return SCALARS.includes(printType(type)) ? type : DYN;
}

function environmentOf({ params, authorizer = true, variables, extend }: Scope): Environment {
  function typeOfVariable(name: string): Type | undefined {
    const variable = variables?.get(name);
    return variable && declared(variable.program?.type ?? DYN);
  }
  const environment = {
    functions: functions(),
    variables: {
      object: DYN,
      oldObject: DYN,
      request: REQUEST,
      namespaceObject: NAMESPACE,
      ...(params && { params: DYN }),
      ...(authorizer && { authorizer: AUTHORIZER, 'authorizer.requestResource': RESOURCE_CHECK }),
      ...(variables && { variables: objectType('kubernetes.variables', typeOfVariable) }),
    },
  };
  return extend?.(environment) ?? environment;
}

const nameOf = (type: Type) => (type.parameters.length > 0 ? printType(type) : type.name);

/** A bad expression gets a `fault`, worded for its author. It must have one of the types `results`, if any are given. */
export function compileExpression(source: string, scope: Scope, results: readonly Type[] = []): Expression {
  const environment = environmentOf(scope);
  let program: Program;
  try {
    program = compile(source, environment);
  } catch (error) {
    if (error instanceof CompileError) return { source, fault: `compilation failed: ${error.message}` };
    throw error;
  }
  const actual = nameOf(program.type);
  const wanted = results.map(nameOf);
  if (wanted.length === 0 || wanted.includes(actual))
    return { source, program, inputs: Object.keys(environment.variables) };
  const expected = wanted.length === 1 ? wanted.join('') : `one of [${wanted.join(' ')}]`;
  return { source, fault: `must evaluate to ${expected} but got ${actual}` };
}

/** Each variable sees those before it. */
export function compileVariables(
  definitions: readonly { readonly name?: string; readonly expression?: string }[] = [],
  scope: Scope = {},
): Variables {
  const variables = new Map<string, Expression>();
  for (const { name = '', expression = '' } of definitions)
    variables.set(name, compileExpression(expression, { ...scope, variables }));
  return variables;
}
