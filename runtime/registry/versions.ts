import { summarize } from '../errors/field.js';
import type { Kind } from '../kind.js';
import type { ApiObject, Resource } from '../meta/types.js';
import { moveFromStored, moveToStored } from '../schema/moves.js';
import {
  deepCopy,
  deepEqual,
  getOwn,
  replaceContent,
  type Awaitable,
  type JsonObject,
} from '../values/json.js';

/**
 * Finishes the conversion between one version and the stored one. Each function is given the source, and
 * the result to change, which starts as a copy of the source with its declared moves made.
 */
export interface Conversion<Version, Stored> {
  toStored(source: Version, result: Stored): Awaitable<void>;
  fromStored(source: Stored, result: Version): Awaitable<void>;
}

/** `Others` has the type of each other version, under its name. */
export interface VersionsDefinition<Stored, Others> {
  readonly stored: Kind;
  readonly others?: readonly Kind[];
  readonly convert?: { readonly [Name in keyof Others]?: Conversion<Others[Name], Stored> };
  /** Fills in what the stored version's schema cannot. */
  defaults?(object: Stored): Awaitable<void>;
}

type AnyVersions = VersionsDefinition<Resource, Record<string, Resource>>;

/** All the versions of one kind. Every conversion goes by way of the stored one. */
export class Versions {
  readonly stored: Kind;
  readonly #definition: AnyVersions;

  constructor(definition: AnyVersions) {
    this.stored = definition.stored;
    this.#definition = definition;
  }

  /** The version with this `apiVersion`, if the kind still has it. */
  kindOf(apiVersion: string): Kind | undefined {
    if (apiVersion === this.stored.apiVersion) return this.stored;
    return this.#definition.others?.find((kind) => kind.apiVersion === apiVersion);
  }

  /** Whether an object in `kind` differs from the stored one only in its `apiVersion`. */
  looksStored(kind: Kind): boolean {
    return kind.fingerprint === this.stored.fingerprint && !this.#conversionOf(kind);
  }

  /** The object itself if it is in that version, and otherwise a copy that is. */
  async convert(object: ApiObject, to: Kind): Promise<ApiObject> {
    if (object.apiVersion === to.apiVersion) return object;
    const from = this.kindOf(object.apiVersion);
    const stored = from === this.stored ? object : await this.#cross(object, from, 'toStored');
    const converted = to === this.stored ? stored : await this.#cross(stored, to, 'fromStored');
    to.prune(converted);
    return converted;
  }

  /** An object of any version, in the stored one and with its defaults. */
  async toStored(object: ApiObject): Promise<ApiObject> {
    const stored = await this.convert(object, this.stored);
    this.stored.normalize(stored);
    return stored;
  }

  /** The same, failing if a `convert` hook gave a value of the wrong type, which no client could then read. */
  async toWritten(object: ApiObject): Promise<ApiObject> {
    const stored = await this.toStored(object);
    const from = this.kindOf(object.apiVersion);
    if (!from || !this.#conversionOf(from)) return stored;
    const misfits = this.stored.validate(stored).filter(({ reason }) => reason === 'FieldValueTypeInvalid');
    if (misfits.length > 0) throw new Error(`the convert hook of ${from.version} gave ${summarize(misfits)}`);
    return stored;
  }

  /** Brings an object that was stored under another schema, or in another version, up to today's. */
  async upgrade(object: ApiObject): Promise<ApiObject> {
    object.kind = this.stored.kind;
    if (object.apiVersion !== this.stored.apiVersion) this.kindOf(object.apiVersion)?.normalize(object);
    const stored = await this.toStored(object);
    await this.#fillDefaults(stored);
    return stored;
  }

  /** Makes a client's value an object of one version, in place, with all its defaults. */
  async decode(kind: Kind, value: JsonObject, unknownFields?: string[]): Promise<ApiObject> {
    const object = kind.decode(value, unknownFields);
    await this.#fillDefaults(object);
    return object;
  }

  async #fillDefaults(object: ApiObject): Promise<void> {
    const { defaults } = this.#definition;
    if (!defaults) return;
    await this.asStored(object, async (stored) => {
      await defaults(stored);
      this.stored.normalize(stored);
    });
  }

  /** Lets code that knows only the stored version read or change an object of any version. */
  async asStored<R>(object: ApiObject, use: (stored: ApiObject) => Awaitable<R>): Promise<R> {
    const own = this.kindOf(object.apiVersion) ?? this.stored;
    if (own === this.stored) return use(object);
    const stored = await this.convert(object, this.stored);
    const before = deepCopy(stored);
    const result = await use(stored);
    if (!deepEqual(before, stored)) replaceContent(object, await this.convert(stored, own));
    return result;
  }

  #conversionOf({ version }: Kind): Conversion<Resource, Resource> | undefined {
    return getOwn(this.#definition.convert ?? {}, version);
  }

  /** One step between `other` and the stored version. A version that the kind has lost converts as it is. */
  async #cross(
    source: ApiObject,
    other: Kind | undefined,
    way: 'toStored' | 'fromStored',
  ): Promise<ApiObject> {
    const { apiVersion } = way === 'fromStored' && other ? other : this.stored;
    const result = { ...deepCopy(source), apiVersion };
    if (other?.moves) (way === 'toStored' ? moveToStored : moveFromStored)(result, other.moves);
    const conversion = other && this.#conversionOf(other);
    if (!conversion) return result;
    await conversion[way](deepCopy(source), result);
    // Labels stay too, since selectors read them from storage without converting.
    const metadata = { ...deepCopy(source.metadata), annotations: result.metadata.annotations };
    return { ...result, apiVersion, kind: source.kind, metadata };
  }
}

export function defineVersions<Stored extends Resource, Others = object>(
  definition: VersionsDefinition<Stored, Others>,
): Versions {
  // Each hook is given only objects that were decoded with the schema that its type was made from.
  return new Versions(definition as AnyVersions);
}
