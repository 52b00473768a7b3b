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

/**
 * Converts many objects at once, each from any other version straight to this one. It gives as many back, in
 * order, and may change their labels.
 */
export type Converter = (objects: readonly ApiObject[], to: Kind) => Promise<ApiObject[]>;

/** `Others` has the type of each other version, under its name. */
export interface VersionsDefinition<Stored, Others> {
  readonly stored: Kind;
  readonly others?: readonly Kind[];
  readonly convert?: { readonly [Name in keyof Others]?: Conversion<Others[Name], Stored> };
  /** Fills in what the stored version's schema cannot. */
  defaults?(object: Stored): Awaitable<void>;
  readonly views?: readonly View[];
  /** Takes the place of moves and `convert`. */
  readonly converter?: Converter;
}

/** A kind of another group that shows the same objects. `All` has the type of each version, under its name. */
export interface ViewDefinition<Main, Stored, All> {
  /** The version that its hooks see. */
  readonly main: Kind;
  readonly others?: readonly Kind[];
  readonly convert?: { readonly [Name in keyof All]?: Conversion<All[Name], Stored> };
  defaults?(object: Main): Awaitable<void>;
}

type View = ViewDefinition<Resource, Resource, Record<string, Resource>>;

type AnyVersions = VersionsDefinition<Resource, Record<string, Resource>>;

/** All the versions of one kind and of its views. Without a converter, every conversion goes by way of the stored one. */
export class Versions {
  readonly stored: Kind;
  /** The version that hooks see: the stored one, except through a view. */
  readonly main: Kind;
  readonly hasConverter: boolean;
  readonly #definition: AnyVersions;
  readonly #view: View | undefined;
  readonly #others: readonly Kind[];

  constructor(definition: AnyVersions, view?: View) {
    const { stored, others = [], views = [] } = definition;
    this.stored = stored;
    this.main = view?.main ?? stored;
    this.hasConverter = definition.converter !== undefined;
    this.#definition = definition;
    this.#view = view;
    this.#others = [...others, ...views.flatMap(({ main, others = [] }) => [main, ...others])];
  }

  /** The same versions, for the store and the hooks of one of the views. */
  through(view: View): Versions {
    return new Versions(this.#definition, view);
  }

  /** The version with this `apiVersion`, if the kind still has it. */
  kindOf(apiVersion: string): Kind | undefined {
    if (apiVersion === this.stored.apiVersion) return this.stored;
    return this.#others.find((kind) => kind.apiVersion === apiVersion);
  }

  /** Whether an object in `kind` differs from the stored one only in its `apiVersion`. */
  looksStored(kind: Kind): boolean {
    if (this.hasConverter) return kind === this.stored;
    return kind.fingerprint === this.stored.fingerprint && !this.#conversionOf(kind);
  }

  /** The object itself if it is in that version, and otherwise a copy that is. */
  async convert(object: ApiObject, to: Kind): Promise<ApiObject> {
    if (object.apiVersion === to.apiVersion) return object;
    if (this.hasConverter) return (await this.convertAll([object], to))[0] ?? object;
    const from = this.kindOf(object.apiVersion);
    const stored = from === this.stored ? object : await this.#cross(object, from, 'toStored');
    const converted = to === this.stored ? stored : await this.#cross(stored, to, 'fromStored');
    to.prune(converted);
    return converted;
  }

  /** The same for many objects, with at most one call of the converter. */
  async convertAll(objects: readonly ApiObject[], to: Kind): Promise<ApiObject[]> {
    const { converter } = this.#definition;
    if (!converter) return Promise.all(objects.map((object) => this.convert(object, to)));
    const foreign = objects.filter(({ apiVersion }) => apiVersion !== to.apiVersion);
    const converted = foreign.length > 0 ? await converter(foreign, to) : [];
    for (const object of converted) to.prune(object);
    const results = new Map(foreign.map((object, index) => [object, converted[index]]));
    return objects.map((object) => results.get(object) ?? object);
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
    if (this.#view) await this.#fillStoredDefaults(stored);
    if (!from || !(this.#view ?? this.#conversionOf(from))) return stored;
    const misfits = this.stored.validate(stored).filter(({ reason }) => reason === 'FieldValueTypeInvalid');
    if (misfits.length > 0) throw new Error(`the convert hook of ${from.version} gave ${summarize(misfits)}`);
    return stored;
  }

  /** Brings an object that was stored under another schema, or in another version, up to today's. */
  async upgrade(object: ApiObject): Promise<ApiObject> {
    object.kind = this.stored.kind;
    if (object.apiVersion !== this.stored.apiVersion) this.kindOf(object.apiVersion)?.normalize(object);
    const stored = await this.toStored(object);
    await this.#fillStoredDefaults(stored);
    return stored;
  }

  /** Makes a client's value an object of one version, in place, with all its defaults. */
  async decode(kind: Kind, value: JsonObject, unknownFields?: string[]): Promise<ApiObject> {
    const object = kind.decode(value, unknownFields);
    const { defaults } = this.#view ?? this.#definition;
    if (!defaults) return object;
    await this.asMain(object, async (main) => {
      await defaults(main);
      this.main.normalize(main);
    });
    return object;
  }

  async #fillStoredDefaults(stored: ApiObject): Promise<void> {
    const { defaults } = this.#definition;
    if (!defaults) return;
    await defaults(stored);
    this.stored.normalize(stored);
  }

  /** Lets code that knows only the main version read or change an object of any version. */
  async asMain<R>(object: ApiObject, use: (main: ApiObject) => Awaitable<R>): Promise<R> {
    const own = this.kindOf(object.apiVersion) ?? this.main;
    if (own === this.main) return use(object);
    const main = await this.convert(object, this.main);
    const before = deepCopy(main);
    const result = await use(main);
    if (!deepEqual(before, main)) replaceContent(object, await this.convert(main, own));
    return result;
  }

  #conversionOf({ group, version }: Kind): Conversion<Resource, Resource> | undefined {
    const owner = this.#definition.views?.find(({ main }) => main.group === group) ?? this.#definition;
    return getOwn(owner.convert ?? {}, version);
  }

  /** One step between `other` and the stored version. A version that the kind has lost converts as it is. */
  async #cross(
    source: ApiObject,
    other: Kind | undefined,
    way: 'toStored' | 'fromStored',
  ): Promise<ApiObject> {
    const target = way === 'fromStored' && other ? other : this.stored;
    const { apiVersion } = target;
    const kind = other && other.group !== this.stored.group ? target.kind : source.kind;
    const result = { ...deepCopy(source), apiVersion, kind };
    if (other?.moves) (way === 'toStored' ? moveToStored : moveFromStored)(result, other.moves);
    const conversion = other && this.#conversionOf(other);
    if (!conversion) return result;
    await conversion[way](deepCopy(source), result);
    // Labels stay too, since selectors read them from storage without converting.
    const metadata = { ...deepCopy(source.metadata), annotations: result.metadata.annotations };
    return { ...result, apiVersion, kind, metadata };
  }
}

export function defineVersions<Stored extends Resource, Others = object>(
  definition: VersionsDefinition<Stored, Others>,
): Versions {
  // Each hook is given only objects that were decoded with the schema that its type was made from.
  return new Versions(definition as AnyVersions);
}

export function defineView<Main extends Resource, Stored extends Resource, All>(
  definition: ViewDefinition<Main, Stored, All>,
): View {
  // As for `defineVersions`.
  return definition as View;
}
