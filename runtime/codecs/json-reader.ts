// The exact JSON parser, for the few texts that `JSON.parse` gets wrong or refuses.
import { badRequest, type StatusError } from '../errors/status-error.js';
import { setOwn, type Json, type JsonObject } from '../values/json.js';
import { quote } from '../values/quote.js';
import { tooDeep } from './depth.js';
import { duplicateReporter } from './duplicates.js';
import { parseInt64 } from './numbers.js';

export function readJson(text: string, maxDepth: number, duplicates?: string[]): Json {
  return new JsonReader(text, maxDepth, duplicates).document();
}

const isDigit = (character: string) => character >= '0' && character <= '9';
const isSpace = (character: string) =>
  character === ' ' || character === '\n' || character === '\t' || character === '\r';

/** Kubernetes names the first byte of a character, as if that were Latin-1. */
function quoteFirstByte(text: string): string {
  const byte = String.fromCharCode(Buffer.from(text).readUInt8());
  if (byte === "'") return `'\\''`;
  return `'${byte === '"' ? byte : quote(byte).slice(1, -1)}'`;
}

class JsonReader {
  private at = 0;
  private readonly path: (string | number)[] = [];
  private readonly reportDuplicate;

  constructor(
    private readonly text: string,
    private readonly maxDepth: number,
    duplicates: string[] | undefined,
  ) {
    this.reportDuplicate = duplicateReporter(duplicates);
  }

  document(): Json {
    const value = this.value();
    if (this.nextToken() !== '') throw this.unexpected('after top-level value');
    return value;
  }

  private value(): Json {
    const first = this.nextToken();
    if (first === '"') return this.string();
    if (first === '{') return this.object();
    if (first === '[') return this.list();
    if (first === '-' || isDigit(first)) return this.number();
    if (first === 't') return this.literal(true);
    if (first === 'f') return this.literal(false);
    if (first === 'n') return this.literal(null);
    throw this.unexpected('looking for beginning of value');
  }

  private object(): JsonObject {
    this.open();
    const object: JsonObject = {};
    if (this.takeToken('}')) return object;
    let reported: Set<string> | undefined;
    do {
      if (this.nextToken() !== '"') throw this.unexpected('looking for beginning of object key string');
      const key = this.string();
      if (!this.takeToken(':')) throw this.unexpected('after object key');
      this.path.push(key);
      if (Object.hasOwn(object, key) && !reported?.has(key)) {
        (reported ??= new Set()).add(key);
        this.reportDuplicate(() => this.printPath());
      }
      setOwn(object, key, this.value());
      this.path.pop();
    } while (this.takeToken(','));
    if (!this.takeToken('}')) throw this.unexpected('after object key:value pair');
    return object;
  }

  private list(): Json[] {
    this.open();
    const list: Json[] = [];
    if (this.takeToken(']')) return list;
    do {
      this.path.push(list.length);
      list.push(this.value());
      this.path.pop();
    } while (this.takeToken(','));
    if (!this.takeToken(']')) throw this.unexpected('after array element');
    return list;
  }

  private open(): void {
    if (this.path.length >= this.maxDepth) throw tooDeep();
    this.at++;
  }

  private string(): string {
    const start = this.at++;
    for (let next = this.peek(); next !== '"'; next = this.peek()) {
      if (next < ' ') throw this.unexpected('in string literal');
      this.at++;
      if (next === '\\') this.escape();
    }
    // Unlike a slice, the parsed string does not keep the whole text alive.
    return (JSON.parse(this.text.slice(start, ++this.at)) as string).toWellFormed();
  }

  private escape(): void {
    if (this.take('"\\/bfnrt')) return;
    if (!this.take('u')) throw this.cutShort('in string escape code');
    for (let count = 0; count < 4; count++) {
      if (!this.take('0123456789abcdefABCDEF')) throw this.cutShort('in \\u hexadecimal character escape');
    }
  }

  private number(): number | bigint {
    const start = this.at;
    this.take('-');
    if (!this.take('0')) this.digits('in numeric literal');
    if (this.take('.')) this.digits('after decimal point in numeric literal');
    if (this.take('eE')) {
      this.take('+-');
      this.digits('in exponent of numeric literal');
    }
    const literal = this.text.slice(start, this.at);
    const value = Number(literal);
    if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
    if (Number.isFinite(value)) return parseInt64(literal) ?? value;
    throw badRequest(`json: cannot unmarshal number ${literal} into Go value of type float64`);
  }

  private digits(context: string): void {
    if (!isDigit(this.peek())) throw this.cutShort(context);
    while (isDigit(this.peek())) this.at++;
  }

  private literal(value: boolean | null): Json {
    for (const letter of String(value)) {
      if (!this.take(letter)) throw this.cutShort(`in literal ${value} (expecting '${letter}')`);
    }
    return value;
  }

  /** The next character, or the empty string at the end. */
  private peek(): string {
    return this.text.charAt(this.at);
  }

  private take(anyOf: string): boolean {
    const found = this.at < this.text.length && anyOf.includes(this.peek());
    if (found) this.at++;
    return found;
  }

  private nextToken(): string {
    while (isSpace(this.peek())) this.at++;
    return this.peek();
  }

  private takeToken(token: string): boolean {
    const found = this.nextToken() === token;
    if (found) this.at++;
    return found;
  }

  private unexpected(context: string): StatusError {
    return this.peek() === '' ? badRequest('unexpected end of JSON input') : this.cutShort(context);
  }

  /** Within a number, a literal or an escape, Kubernetes reports the end of the text as a space. */
  private cutShort(context: string): StatusError {
    const found = quoteFirstByte(this.text.slice(this.at, this.at + 2) || ' ');
    return badRequest(`invalid character ${found} ${context}`);
  }

  private printPath(): string {
    const printStep = (step: string | number, index: number) =>
      typeof step === 'number' ? `[${step}]` : `${index > 0 ? '.' : ''}${step}`;
    return this.path.map(printStep).join('');
  }
}
