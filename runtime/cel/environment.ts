// What an expression may refer to: variables, functions and types.
import { cached } from '../values/lazy.js';
import { dottedName, type Expression, type Node } from './syntax.js';
import { DYN, parseTypes, type Type } from './types.js';
import type { Mapping, Value } from './values.js';

/** Takes the receiver if there is one, the arguments, and then the Meter. It is called only with the declared types. */
export type Implementation = (...args: never[]) => Value;

interface Behaviour {
  /** Called once for each place in an expression that calls the overload, so it may keep a cache. */
  readonly instantiate: () => Implementation;
  /** Finds fault with the literals among the arguments, given the static types of any expression in them. */
  readonly checkLiterals?: (
    args: readonly Expression[],
    typeOf: (part: Expression) => Type,
    call: Expression,
  ) => readonly [Expression, string] | undefined;
}

export interface Overload extends Behaviour {
  readonly name: string;
  readonly isMethod: boolean;
  /** A method's receiver comes first. */
  readonly parameters: readonly Type[];
  readonly result: Type;
}

/** By signature: `size(string): int` is a function, and `(string).size(): int` a method. A call costs 1 by itself. */
export type Library = Readonly<Record<string, Implementation | Behaviour>>;

/** A type whose values can be written as `Name{field: value}`. */
interface Struct {
  readonly type: Type;
  readonly build: (fields: Mapping) => Value;
}

export interface Environment {
  readonly functions: ReadonlyMap<string, readonly Overload[]>;
  /** A program takes their values in this order. */
  readonly variables: Readonly<Record<string, Type>>;
  readonly struct?: (name: string) => Struct | undefined;
  /** Lets the items of a list or a map literal differ in type, which CEL allows and Kubernetes does not. */
  readonly mixedLiterals?: boolean;
  /** Adds `cel.bind`, which Kubernetes offers only in some places. */
  readonly bindings?: boolean;
}

export function indexFunctions(libraries: readonly Library[]): Environment['functions'] {
  const functions = new Map<string, Overload[]>();
  for (const [signature, definition] of libraries.flatMap((library) => Object.entries(library))) {
    const [, receiver, name, args, result = ''] =
      /^(?:\((.+)\)\.)?([^(]+)\((.*)\): (.+)$/.exec(signature) ?? [];
    if (!name) throw new Error(`${signature} is not a signature`);
    cached(functions, name, (): Overload[] => []).push({
      name,
      isMethod: receiver !== undefined,
      parameters: parseTypes(`${receiver ?? ''}, ${args}`),
      result: parseTypes(result)[0] ?? DYN,
      ...(typeof definition === 'function' ? { instantiate: () => definition } : definition),
    });
  }
  return functions;
}

/** The same entries for each of several types. */
export function forTypes(types: readonly string[], entries: (type: string) => Library): Library {
  return Object.fromEntries(types.flatMap((type) => Object.entries(entries(type))));
}

/** Tells `sets.contains(a, b)` from a method of a variable `sets`, and finds the overloads that have a call's shape. */
export function resolveCall(call: Node<'call'>, { functions }: Environment) {
  const prefix = call.target && dottedName(call.target);
  const isQualified = prefix !== undefined && functions.has(`${prefix}.${call.name}`);
  const name = isQualified ? `${prefix}.${call.name}` : call.name;
  const receiver = isQualified ? undefined : call.target;
  const args = receiver ? [receiver, ...call.args] : call.args;
  const isMethod = receiver !== undefined;
  const overloads = functions
    .get(name)
    ?.filter((each) => each.isMethod === isMethod && each.parameters.length === args.length);
  return { name, isMethod, args, overloads };
}

/** The types that an expression can name, as in `type(self) == string`. */
export const TYPE_NAMES: ReadonlyMap<string, Type> = new Map(
  parseTypes(
    'bool, int, uint, double, string, bytes, null, timestamp, duration, type, list(dyn), map(dyn, dyn), optional_type(dyn), net.IP, net.CIDR',
  ).map((type) => [type.name, type]),
);
