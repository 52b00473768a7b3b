import { UserError } from '../../../runtime/errors/user-error.js';
import { getOwn, isObject, type Json, type JsonObject } from '../../../runtime/values/json.js';
import { quote } from '../../../runtime/values/quote.js';

/** A map of a configuration file, with none but the given keys. Its errors start with the path of the field. */
export class ConfigNode<Key extends string> {
  readonly #values: JsonObject;

  constructor(
    json: Json | undefined,
    keys: readonly Key[],
    private readonly path = '',
  ) {
    const values = json ?? {};
    if (!isObject(values)) throw new UserError(`${path || 'the file'}: must be a map`);
    const unknown = Object.keys(values).find((name) => !keys.some((key) => key === name));
    if (unknown !== undefined) throw new UserError(`unknown field ${quote(this.#pathOf(unknown))}`);
    this.#values = values;
  }

  #pathOf(key: string): string {
    return this.path ? `${this.path}.${key}` : key;
  }

  #list(key: Key): Json[] {
    const list = getOwn(this.#values, key) ?? [];
    return Array.isArray(list) ? list : this.refuse(key, 'must be a list');
  }

  refuse(key: Key, why: string): never {
    throw new UserError(`${this.#pathOf(key)}: ${why}`);
  }

  has(key: Key): boolean {
    return getOwn(this.#values, key) != null;
  }

  /** Empty if it is absent. */
  text(key: Key): string {
    const text = getOwn(this.#values, key) ?? '';
    return typeof text === 'string' ? text : this.refuse(key, 'must be a string');
  }

  required(key: Key): string {
    return this.text(key) || this.refuse(key, 'Required value');
  }

  /** What `parse` makes of a required text. The first line of whatever it throws is blamed on the field. */
  parsed<T>(key: Key, parse: (text: string) => T): T {
    const text = this.required(key);
    try {
      return parse(text);
    } catch (error) {
      return this.refuse(key, (error instanceof Error ? error.message : String(error)).replace(/\n.*/s, ''));
    }
  }

  flag(key: Key): boolean {
    const flag = getOwn(this.#values, key) ?? false;
    return typeof flag === 'boolean' ? flag : this.refuse(key, 'must be true or false');
  }

  /** A whole number that is not negative, and 0 if it is absent. */
  count(key: Key): number {
    const count = getOwn(this.#values, key) ?? 0;
    const fits = typeof count === 'number' && Number.isInteger(count) && count >= 0;
    return fits ? count : this.refuse(key, 'must be a whole number that is not negative');
  }

  /** The value as it is, for what has a check of its own. */
  raw(key: Key): Json | undefined {
    return getOwn(this.#values, key) ?? undefined;
  }

  texts(key: Key): string[] {
    return this.#list(key).map((item) =>
      item && typeof item === 'string' ? item : this.refuse(key, 'must hold strings that are not empty'),
    );
  }

  /** Refuses a value that is there twice, unless it is empty. */
  distinct(key: Key, values: readonly (string | undefined)[]): void {
    const twin = values.find((value, index) => value && values.indexOf(value) < index);
    if (twin) this.refuse(key, `Duplicate value: ${quote(twin)}`);
  }

  child<Inner extends string>(key: Key, keys: readonly Inner[]): ConfigNode<Inner> {
    return new ConfigNode(getOwn(this.#values, key), keys, this.#pathOf(key));
  }

  children<Inner extends string>(key: Key, keys: readonly Inner[]): ConfigNode<Inner>[] {
    return this.#list(key).map((item, index) => new ConfigNode(item, keys, `${this.#pathOf(key)}[${index}]`));
  }
}
