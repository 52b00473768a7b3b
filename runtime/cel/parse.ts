import { CompileError } from './errors.js';
import { expandBinding, expandMacro } from './macros.js';
import { dottedName, type Element, type Expression } from './syntax.js';
import { tokenize, unquote, type Token } from './tokens.js';
import { Uint, type Value } from './values.js';

const MAX_LENGTH = 100_000;
/** It bounds the height of the tree, and so the stack of whatever walks that. */
const MAX_DEPTH = 250;

/** From the loosest to the tightest. */
const BINARY_OPERATORS = [
  ['<', '<=', '>', '>=', '==', '!=', 'in'],
  ['+', '-'],
  ['*', '/', '%'],
];
const CONSTANTS: ReadonlyMap<string, Value> = new Map(
  Object.entries({ true: true, false: false, null: null }),
);
const RESERVED =
  'as break const continue else for function if import let loop package namespace return var void while'.split(
    ' ',
  );
const OPERAND =
  "{'[', '{', '(', '.', '-', '!', 'true', 'false', 'null', NUM_FLOAT, NUM_INT, NUM_UINT, STRING, BYTES, IDENTIFIER}";

const isKeyword = (word: string) => word === 'in' || CONSTANTS.has(word);
export const isReserved = (word: string): boolean => isKeyword(word) || RESERVED.includes(word);

class Parser {
  readonly #tokens: Token[];
  #position = 0;
  #depth = 0;

  constructor(
    private readonly source: string,
    private readonly bindings: boolean,
  ) {
    this.#tokens = tokenize(source);
  }

  whole(): Expression {
    const expression = this.#expression();
    if (this.#peek().kind !== 'end') this.#unexpected('<EOF>', this.#peek(1).kind === 'end');
    return expression;
  }

  readonly #refuse = (at: number, message: string): never => {
    throw new CompileError(this.source, [{ at, message }]);
  };

  #unexpected(expected: string, isExtra = false): never {
    const { at, text } = this.#peek();
    return this.#refuse(
      at,
      `Syntax error: ${isExtra ? 'extraneous' : 'mismatched'} input '${text}' expecting ${expected}`,
    );
  }

  #peek(ahead = 0): Token {
    return this.#tokens[this.#position + ahead] ?? { kind: 'end', text: '<EOF>', at: this.source.length };
  }

  #next(): Token {
    this.#position++;
    return this.#peek(-1);
  }

  #accept(text: string): boolean {
    const found = this.#peek().text === text;
    if (found) this.#position++;
    return found;
  }

  #expect(symbol: string): void {
    if (this.#accept(symbol)) return;
    const { kind, at } = this.#peek();
    if (kind === 'end') this.#refuse(at, `Syntax error: missing '${symbol}' at '<EOF>'`);
    this.#unexpected(`'${symbol}'`, this.#peek(1).text === symbol);
  }

  #word(): string {
    const { kind, text } = this.#peek();
    return kind === 'word' && !isKeyword(text) ? this.#next().text : this.#unexpected('IDENTIFIER');
  }

  #deepen(): void {
    if (++this.#depth > MAX_DEPTH)
      this.#refuse(this.#peek().at, `expression recursion limit exceeded: ${MAX_DEPTH}`);
  }

  #sequence<T>(close: string, read: () => T): T[] {
    const items: T[] = [];
    // A call has no comma after its last argument.
    while (this.#peek().text !== close || (close === ')' && items.length > 0)) {
      items.push(read());
      if (!this.#accept(',')) break;
    }
    this.#expect(close);
    return items;
  }

  #expression(): Expression {
    this.#deepen();
    let expression = this.#logic('or');
    const { at } = this.#peek();
    if (this.#accept('?')) {
      const then = this.#logic('or');
      this.#expect(':');
      expression = { kind: 'conditional', at, test: expression, then, otherwise: this.#expression() };
    }
    this.#depth--;
    return expression;
  }

  #logic(kind: 'or' | 'and'): Expression {
    const read = () => (kind === 'or' ? this.#logic('and') : this.#binary(0));
    const first = read();
    const { at } = this.#peek();
    const operands = [first];
    while (this.#accept(kind === 'or' ? '||' : '&&')) operands.push(read());
    return operands.length > 1 ? { kind, at, operands } : first;
  }

  #binary(level: number): Expression {
    const operators = BINARY_OPERATORS[level];
    if (!operators) return this.#unary();
    const depth = this.#depth;
    let left = this.#binary(level + 1);
    while (operators.includes(this.#peek().text)) {
      this.#deepen();
      const { at, text } = this.#next();
      left = {
        kind: 'call',
        at,
        name: text === 'in' ? '@in' : `_${text}_`,
        args: [left, this.#binary(level + 1)],
      };
    }
    this.#depth = depth;
    return left;
  }

  #unary(): Expression {
    const { at, text } = this.#peek();
    const isSign = text === '-' && ['int', 'double'].includes(this.#peek(1).kind);
    let count = 0;
    if ((text === '!' || text === '-') && !isSign) while (this.#accept(text)) count++;
    const operand = this.#member();
    return count % 2 === 0 ? operand : { kind: 'call', at, name: `${text}_`, args: [operand] };
  }

  #member(): Expression {
    const depth = this.#depth;
    let expression = this.#primary();
    for (let longer = this.#suffix(expression); longer; longer = this.#suffix(expression)) {
      this.#deepen();
      expression = longer;
    }
    this.#depth = depth;
    return expression;
  }

  #suffix(operand: Expression): Expression | undefined {
    const { at, text } = this.#peek();
    if (this.#accept('.')) {
      const optional = this.#accept('?');
      const field = this.#word();
      return !optional && this.#peek().text === '('
        ? this.#call(field, operand)
        : { kind: 'select', at, operand, field, optional };
    }
    if (this.#accept('[')) {
      const { optional, value: key } = this.#element();
      this.#expect(']');
      return { kind: 'index', at, operand, key, optional };
    }
    const name = text === '{' && dottedName(operand);
    if (!name) return undefined;
    this.#next();
    const fields = this.#sequence('}', () => ({
      optional: this.#accept('?'),
      name: this.#word(),
      at: this.#peek().at,
      value: this.#afterColon(),
    }));
    return { kind: 'struct', at, name, fields };
  }

  #element(): Element {
    return { optional: this.#accept('?'), value: this.#expression() };
  }

  #afterColon(): Expression {
    this.#expect(':');
    return this.#expression();
  }

  #call(name: string, target?: Expression): Expression {
    const { at } = this.#next();
    const args = this.#sequence(')', () => this.#expression());
    const call = { kind: 'call', at, name, target, args } as const;
    return (this.bindings && expandBinding(call)) || expandMacro(call, this.#refuse);
  }

  #primary(): Expression {
    const { kind, text, at } = this.#peek();
    if (this.#accept('(')) {
      const inner = this.#expression();
      this.#expect(')');
      return inner;
    }
    if (this.#accept('[')) return { kind: 'list', at, items: this.#sequence(']', () => this.#element()) };
    if (this.#accept('{')) {
      const entry = () => ({
        optional: this.#accept('?'),
        key: this.#expression(),
        value: this.#afterColon(),
      });
      return { kind: 'map', at, entries: this.#sequence('}', entry) };
    }
    if (!this.#accept('.') && (kind !== 'word' || isKeyword(text)))
      return { kind: 'literal', at, value: this.#literal() };
    const name = this.#word();
    if (isReserved(name)) this.#refuse(at, `reserved identifier: ${name}`);
    return this.#peek().text === '(' ? this.#call(name) : { kind: 'name', at, name };
  }

  #literal(): Value {
    const sign = this.#accept('-') ? -1 : 1;
    const token = this.#peek();
    const value =
      sign < 0 && token.kind !== 'int' && token.kind !== 'double' ? undefined : this.#valueOf(token, sign);
    if (value === undefined) return this.#unexpected(OPERAND);
    this.#next();
    return value;
  }

  #valueOf(token: Token, sign: number): Value | undefined {
    const { kind, text, at } = token;
    const invalid = () => this.#refuse(at, `invalid ${kind} literal`);
    if (kind === 'text') return unquote(this.source, token);
    if (kind === 'double') return Number.isFinite(Number(text)) ? sign * Number(text) : invalid();
    if (kind !== 'int' && kind !== 'uint') return CONSTANTS.get(text);
    const value = BigInt(sign) * BigInt(text.replace(/u$/i, ''));
    if (kind === 'uint') return BigInt.asUintN(64, value) === value ? new Uint(value) : invalid();
    return BigInt.asIntN(64, value) === value ? value : invalid();
  }
}

/** Throws a CompileError at the first fault. */
export function parse(source: string, bindings = false): Expression {
  if (source.length > MAX_LENGTH) {
    const message = `expression code point size exceeds limit: size: ${source.length}, limit ${MAX_LENGTH}`;
    throw new CompileError('', [{ at: 0, message }]);
  }
  return new Parser(source, bindings).whole();
}
