import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { decodeText } from '../codecs/text.js';
import { errorCode, errorReason, isSystemError } from '../errors/system-error.js';
import { UserError } from '../errors/user-error.js';
import { getOwn, isObject, type Json, type JsonObject } from '../values/json.js';
import { quote } from '../values/quote.js';

/** The error names the file by `what`, and by its path too unless `showsPath` is false. */
export function readNamedFile(path: string, what: string, showsPath = true): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    // Other messages, as of a path with a zero byte in it, quote the path.
    const reason = isSystemError(error) ? errorReason(error) : 'that is not a path';
    const why = errorCode(error) === 'ENOENT' ? 'there is no such file' : reason;
    throw new UserError(`cannot read ${what}${showsPath ? ` at ${path}` : ''}: ${why}`);
  }
}

/** PEM and tokens are ASCII, so a comment in some code page does no harm. */
function asciiText(bytes: Buffer): string {
  const decoded = decodeText(bytes);
  return 'text' in decoded ? decoded.text : bytes.toString();
}

const isString = (value: Json) => typeof value === 'string';

/** One map of a kubeconfig. Its errors name the place and the key, and never the value. */
export class Section {
  readonly #values: JsonObject;

  /** Relative paths start from `folder`. */
  constructor(
    values: JsonObject,
    readonly place: string,
    readonly folder: string,
  ) {
    this.#values = values;
  }

  error(problem: string): UserError {
    return new UserError(`${this.place}: ${problem}`);
  }

  keys(): string[] {
    return Object.keys(this.#values);
  }

  /** Refuses any other key. */
  checkKeys(known: readonly string[]): void {
    const unknown = this.keys().find((key) => !known.includes(key));
    if (unknown !== undefined) throw this.error(`unknown key ${quote(unknown)}`);
  }

  /** Null and the empty string count as absent. */
  value(key: string): Json | undefined {
    const value = getOwn(this.#values, key);
    return value === null || value === '' ? undefined : value;
  }

  #typed<T extends Json>(key: string, is: (value: Json) => value is T, type: string): T | undefined {
    const value = this.value(key);
    if (value === undefined || is(value)) return value;
    throw this.error(`"${key}" must be ${type}`);
  }

  #list<T extends Json>(key: string, is: (value: Json) => value is T, type: string): T[] {
    const isList = (value: Json): value is T[] => Array.isArray(value) && value.every(is);
    return this.#typed(key, isList, `a list of ${type}`) ?? [];
  }

  text(key: string): string | undefined {
    return this.#typed(key, isString, 'a string');
  }

  texts(key: string): string[] {
    return this.#list(key, isString, 'strings');
  }

  flag(key: string): boolean {
    return this.#typed(key, (value) => typeof value === 'boolean', 'true or false') ?? false;
  }

  section(key: string, place = `${this.place}: ${key}`): Section {
    return new Section(this.#typed(key, isObject, 'a map') ?? {}, place, this.folder);
  }

  sections(key: string): Section[] {
    return this.#list(key, isObject, 'maps').map((item) => new Section(item, this.place, this.folder));
  }

  /** The content of the file that the key names. The path is not shown: a secret may have been put there. */
  file(key: string): string | undefined {
    const path = this.text(key);
    const what = `the file that "${key}" names in ${this.place}`;
    return path === undefined ? undefined : asciiText(readNamedFile(resolve(this.folder, path), what, false));
  }

  /** PEM, from `KEY-data` or else from the file that `KEY` names. */
  pem(key: string): string | undefined {
    const data = this.text(`${key}-data`);
    const pem = data === undefined ? this.file(key) : asciiText(Buffer.from(data, 'base64'));
    if (pem === undefined || pem.includes('-----BEGIN ')) return pem;
    throw this.error(data ? `"${key}-data" must be PEM in base64` : `"${key}" must name a PEM file`);
  }
}
