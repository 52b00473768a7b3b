import { getOwn } from '../values/json.js';
import { resolveCall, TYPE_NAMES, type Environment, type Overload } from './environment.js';
import { CompileError, type Issue } from './errors.js';
import { Inference, TooComplex } from './inference.js';
import { dottedName, type Element, type Expression, type Node } from './syntax.js';
import {
  BOOL,
  DYN,
  ERROR,
  INT,
  isDynamic,
  isOptional,
  listOf,
  mapOf,
  named,
  optionalOf,
  ORDERED_TYPES,
  printType,
  type Type,
} from './types.js';
import { typeNameOf } from './values.js';

export interface Checked {
  readonly type: Type;
  /** The variables that the expression uses. */
  readonly uses: ReadonlySet<string>;
  /** For each call, the overloads that its types leave possible. */
  readonly overloads: ReadonlyMap<Expression, readonly Overload[]>;
}

/** The variables that macros have bound. */
type Scope = ReadonlyMap<string, Type>;

class Checker {
  readonly issues: Issue[] = [];
  readonly uses = new Set<string>();
  readonly overloads = new Map<Expression, readonly Overload[]>();
  readonly inference = new Inference();
  /** Faults of literals, which count only once the types are right. */
  readonly literalIssues: Issue[] = [];
  readonly #types = new Map<Expression, Type>();
  readonly #literals: { elements: readonly Element[]; types: readonly Type[] }[] = [];
  #formatDepth = 0;

  constructor(private readonly environment: Environment) {}

  check(expression: Expression, scope: Scope): Type {
    const type = this.inference.resolve(this.#infer(expression, scope));
    this.#types.set(expression, type);
    return type;
  }

  #infer(node: Expression, scope: Scope): Type {
    switch (node.kind) {
      case 'literal':
        return named(typeNameOf(node.value));
      case 'name':
        return scope.get(node.name) ?? this.#global(node.name, scope) ?? this.#undeclared(node, node.name);
      case 'select':
        return this.#global(dottedName(node), scope) ?? this.#select(node, node.optional, scope);
      case 'has':
        this.#select(node, false, scope);
        return BOOL;
      case 'index':
        return this.#index(node, scope);
      case 'call':
        return this.#call(node, scope);
      case 'and':
      case 'or':
        for (const operand of node.operands) this.#expect(operand, BOOL, scope);
        return BOOL;
      case 'conditional':
        return this.#conditional(
          node,
          [node.test, node.then, node.otherwise].map((part) => this.check(part, scope)),
        );
      case 'list':
        return listOf(this.#common(node.items, scope));
      case 'map': {
        const keys = node.entries.map(({ key }) => ({ value: key, optional: false }));
        return mapOf(this.#common(keys, scope), this.#common(node.entries, scope));
      }
      case 'struct':
        return this.#struct(node, scope);
      case 'macro':
        return this.#macro(node, scope);
    }
  }

  #report({ at }: { at: number }, message: string): Type {
    this.issues.push({ at, message });
    return ERROR;
  }

  #undeclared(node: Expression, name: string): Type {
    return this.#report(node, `undeclared reference to '${name}' (in container '')`);
  }

  #print(type: Type): string {
    return printType(this.inference.resolve(type, DYN));
  }

  #noOverload(node: Expression, name: string, types: readonly Type[], isMethod = false): Type {
    const names = types.map((type) => this.#print(type));
    const receiver = isMethod ? `${names.shift()}.` : '';
    return this.#report(
      node,
      `found no matching overload for '${name}' applied to '${receiver}(${names.join(', ')})'`,
    );
  }

  #mismatch(expected: Type, actual: Type): string {
    return `expected type '${this.#print(expected)}' but found '${this.#print(actual)}'`;
  }

  #expect(node: Expression, expected: Type, scope: Scope): Type {
    const actual = this.check(node, scope);
    return this.inference.fit([expected], [actual])
      ? actual
      : this.#report(node, this.#mismatch(expected, actual));
  }

  #global(name: string | undefined, scope: Scope): Type | undefined {
    if (name === undefined || scope.has(name.replace(/\..*/, ''))) return undefined;
    const variable = getOwn(this.environment.variables, name);
    if (variable) this.uses.add(name);
    const type = TYPE_NAMES.get(name);
    return variable ?? (type && named('type', type));
  }

  #select(node: Node<'select' | 'has'>, optional: boolean, scope: Scope): Type {
    const operand = this.check(node.operand, scope);
    const owner = isOptional(operand) ? (operand.parameters[0] ?? DYN) : operand;
    let type: Type;
    if (owner.fieldType)
      type = owner.fieldType(node.field) ?? this.#report(node, `undefined field '${node.field}'`);
    else if (owner.name === 'map') type = owner.parameters[1] ?? DYN;
    else if (isDynamic(owner) || owner.isVariable) type = DYN;
    else type = this.#report(node, `type '${this.#print(owner)}' does not support field selection`);
    return optional || isOptional(operand) ? optionalOf(type) : type;
  }

  #index(node: Node<'index'>, scope: Scope): Type {
    const [operand, key] = [this.check(node.operand, scope), this.check(node.key, scope)];
    const owner = isOptional(operand) ? (operand.parameters[0] ?? DYN) : operand;
    const [keyType, item] = owner.isVariable ? [DYN, this.inference.fresh()] : (this.#entryOf(owner) ?? []);
    if (!keyType || !item || !this.inference.fit([keyType], [key]))
      return this.#noOverload(node, node.optional ? '_[?_]' : '_[_]', [operand, key]);
    return node.optional || isOptional(operand) ? optionalOf(item) : item;
  }

  /** The types of a collection's keys or indexes, and of its values. */
  #entryOf(collection: Type): readonly Type[] | undefined {
    if (collection.name === 'map') return collection.parameters;
    if (collection.name === 'list') return [INT, ...collection.parameters];
    return isDynamic(collection) || collection.isVariable ? [DYN, DYN] : undefined;
  }

  #conditional(node: Expression, types: readonly Type[]): Type {
    const result = this.inference.fresh();
    return this.inference.fit([BOOL, result, result], types)
      ? result
      : this.#noOverload(node, '_?_:_', types);
  }

  #call(node: Node<'call'>, scope: Scope): Type {
    const { name, isMethod, args, overloads } = resolveCall(node, this.environment);
    // The list that `format` takes may mix types.
    if (name === 'format') this.#formatDepth++;
    const types = args.map((arg) => this.check(arg, scope));
    if (name === 'format') this.#formatDepth--;
    if (!overloads) return this.#undeclared(node, name);

    const results: Type[] = [];
    const possible = overloads.filter((overload) => {
      const [result = DYN, ...parameters] = this.inference.instantiate([
        overload.result,
        ...overload.parameters,
      ]);
      return this.inference.fit(parameters, types) && results.push(result);
    });
    const [result] = results;
    if (!result) return this.#noOverload(node, name, types, isMethod);
    this.overloads.set(node, possible);
    for (const { checkLiterals } of possible) {
      const fault = checkLiterals?.(args, (part) => this.#types.get(part) ?? DYN, node);
      if (fault) this.literalIssues.push({ at: fault[0].at, message: fault[1] });
    }
    return results.every((other) => other === result || this.#print(other) === this.#print(result))
      ? result
      : DYN;
  }

  #element({ value, optional }: Element, scope: Scope): Type {
    if (!optional) return this.check(value, scope);
    const type = this.#expect(value, optionalOf(DYN), scope);
    return type.parameters[0] ?? type;
  }

  /** The type that the elements of a literal share. */
  #common(elements: readonly Element[], scope: Scope): Type {
    const types = elements.map((element) => this.#element(element, scope));
    const [first = this.inference.fresh()] = types;
    const common = types.reduce(
      (a, b) => (this.inference.fit([a], [b]) ? this.inference.general(a, b) : DYN),
      first,
    );
    if (!this.environment.mixedLiterals && this.#formatDepth === 0) this.#literals.push({ elements, types });
    return common;
  }

  /** It runs last, when the type of an empty list among the elements is known. */
  checkLiteralsAreUniform(): void {
    for (const { elements, types } of this.#literals) {
      const [first = DYN] = types;
      const odd = types.findIndex((type) => this.#print(type) !== this.#print(first));
      const at = elements[odd]?.value.at;
      if (at !== undefined)
        this.literalIssues.push({ at, message: this.#mismatch(first, types[odd] ?? DYN) });
    }
  }

  #struct(node: Node<'struct'>, scope: Scope): Type {
    const type = this.environment.struct?.(node.name)?.type;
    if (!type) return this.#undeclared(node, node.name);
    for (const field of node.fields) {
      const actual = this.#element(field, scope);
      const expected = type.fieldType?.(field.name) ?? this.#report(field, `undefined field '${field.name}'`);
      if (this.inference.fit([expected], [actual])) continue;
      const types = `is '${this.#print(expected)}' but provided type is '${this.#print(actual)}'`;
      this.#report(field, `expected type of field '${field.name}' ${types}`);
    }
    return type;
  }

  #optionalMacro({ macro, range, variables: [name = ''], body }: Node<'macro'>, scope: Scope): Type {
    const [value = DYN] = this.#expect(range, optionalOf(DYN), scope).parameters;
    const inner = new Map(scope).set(name, value);
    return macro === 'optMap'
      ? optionalOf(this.check(body, inner))
      : this.#expect(body, optionalOf(DYN), inner);
  }

  #sortKey(node: Expression, range: Type, key: Type): void {
    if (isDynamic(key) || key.isVariable || ORDERED_TYPES.includes(printType(key))) return;
    this.#noOverload(node, '@sortByAssociatedKeys', [range, listOf(key)], true);
  }

  #macro(node: Node<'macro'>, scope: Scope): Type {
    const {
      macro,
      variables: [first = '', second],
      filter,
      body,
    } = node;
    if (macro === 'optMap' || macro === 'optFlatMap') return this.#optionalMacro(node, scope);
    const range = this.check(node.range, scope);
    const entry = this.#entryOf(range);
    if (!entry) {
      const why = 'cannot be range of a comprehension (must be list, map, or dynamic)';
      this.#report(node.range, `expression of type '${this.#print(range)}' ${why}`);
    }
    const [key = ERROR, value = ERROR] = entry ?? [];
    const item = second === undefined && range.name === 'list' ? value : key;
    const inner = new Map(scope).set(first, item);
    if (second !== undefined) inner.set(second, value);
    if (filter) this.#expect(filter, BOOL, inner);

    if (macro === 'map') return listOf(this.check(body, inner));
    if (macro === 'transformMap') return mapOf(key, this.check(body, inner));
    if (macro === 'transformMapEntry') return this.#expect(body, mapOf(DYN, DYN), inner);
    if (macro === 'sortBy') this.#sortKey(node, range, this.check(body, inner));
    else this.#expect(body, BOOL, inner);
    return macro === 'filter' || macro === 'sortBy' ? listOf(item) : BOOL;
  }
}

/** Throws a CompileError that lists every fault. */
export function check(source: string, expression: Expression, environment: Environment): Checked {
  const checker = new Checker(environment);
  try {
    const type = checker.inference.resolve(checker.check(expression, new Map()), DYN);
    checker.checkLiteralsAreUniform();
    const issues = checker.issues.length > 0 ? checker.issues : checker.literalIssues;
    if (issues.length > 0) throw new CompileError(source, issues);
    return { type, uses: checker.uses, overloads: checker.overloads };
  } catch (error) {
    if (!(error instanceof TooComplex)) throw error;
    throw new CompileError(source, [{ at: 0, message: 'the types of this expression are too complex' }]);
  }
}
