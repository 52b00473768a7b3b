import { cached } from '../values/lazy.js';
import { DYN, isDynamic, NULL, typeVariable, type Type } from './types.js';

const NOT_NULLABLE = ['bool', 'int', 'uint', 'double', 'string', 'bytes', 'list', 'map', 'type'];
const isNullable = (type: Type) => !NOT_NULLABLE.includes(type.name);
/** Each macro can double a type, so the work on types needs a bound of its own. */
const MAX_STEPS = 2_000_000;

export class TooComplex extends Error {}

/** What is known of type variables while one expression is checked. */
export class Inference {
  readonly #bound = new Map<string, Type>();
  #undo: [name: string, before: Type | undefined][] = [];
  #count = 0;
  #steps = 0;

  fresh(): Type {
    return typeVariable(`_var${this.#count++}`);
  }

  /** The same types, with variables that nothing else uses. */
  instantiate(types: readonly Type[]): Type[] {
    const variables = new Map<string, Type>();
    const renew = (type: Type): Type => {
      if (type.isVariable) return cached(variables, type.name, () => this.fresh());
      return type.parameters.length > 0 ? { ...type, parameters: type.parameters.map(renew) } : type;
    };
    return types.map(renew);
  }

  /** Fills in variables. Those still unknown stay, or become `unknown`. */
  resolve(type: Type, unknown?: Type): Type {
    if (++this.#steps > MAX_STEPS) throw new TooComplex();
    const bound = type.isVariable && this.#bound.get(type.name);
    if (bound) return this.resolve(bound, unknown);
    if (type.isVariable) return unknown ?? type;
    if (type.parameters.length === 0) return type;
    return { ...type, parameters: type.parameters.map((each) => this.resolve(each, unknown)) };
  }

  /** Whether the types fit in pairs. Only if all do is anything learnt from them. */
  fit(expected: readonly Type[], actual: readonly Type[]): boolean {
    this.#undo = [];
    if (this.#unifyAll(expected, actual)) return true;
    for (const [name, before] of this.#undo.reverse()) {
      if (before) this.#bound.set(name, before);
      else this.#bound.delete(name);
    }
    return false;
  }

  /** Of two types that fit, what holds of both. */
  general(first: Type, second: Type): Type {
    const [a, b] = [this.resolve(first), this.resolve(second)];
    if (isDynamic(a)) return a;
    if (a.name !== b.name) return b;
    if (a.name === 'type' || a.parameters.length === 0) return a;
    return {
      ...a,
      parameters: a.parameters.map((each, index) => this.general(each, b.parameters[index] ?? DYN)),
    };
  }

  #unifyAll(a: readonly Type[], b: readonly Type[]): boolean {
    return a.length === b.length && a.every((type, index) => this.#unify(type, b[index] ?? DYN));
  }

  #unify(a: Type, b: Type): boolean {
    if (a.isVariable) return this.#bind(a, b);
    if (b.isVariable) return this.#bind(b, a);
    if (isDynamic(a) || isDynamic(b)) return true;
    if (a.name === NULL.name || b.name === NULL.name) return isNullable(a) && isNullable(b);
    return a.name === b.name && (a.name === 'type' || this.#unifyAll(a.parameters, b.parameters));
  }

  #bind({ name }: Type, other: Type): boolean {
    const before = this.#bound.get(name);
    if (before && !this.#unify(before, other)) return false;
    const type = before ? this.general(before, other) : this.resolve(other);
    const mentions = (part: Type): boolean => part.name === name || part.parameters.some(mentions);
    if (mentions(type)) return type.name === name;
    this.#undo.push([name, before]);
    this.#bound.set(name, type);
    return true;
  }
}
