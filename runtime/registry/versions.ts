import type { Kind } from '../kind.js';
import type { ApiObject, Resource } from '../meta/types.js';
import { deepCopy, deepEqual, replaceContent, type Awaitable } from '../values/json.js';

export interface VersionsDefinition<Stored extends Resource> {
  readonly stored: Kind;
  readonly others?: readonly Kind[];
  /** Fills in what the stored version's schema cannot. */
  defaults?(object: Stored): Awaitable<void>;
}

/** All the versions of one kind, and the ways between them. */
export class Versions {
  readonly stored: Kind;
  readonly #definition: VersionsDefinition<Resource>;

  constructor(definition: VersionsDefinition<Resource>) {
    this.stored = definition.stored;
    this.#definition = definition;
  }

  /** Whether an object in `kind` differs from the stored one only in its `apiVersion`. */
  looksStored(kind: Kind): boolean {
    return kind.fingerprint === this.stored.fingerprint;
  }

  /** The object itself if it is in that version, and otherwise a copy that is. */
  async convert(object: ApiObject, to: Kind): Promise<ApiObject> {
    if (object.apiVersion === to.apiVersion) return object;
    const converted = { ...deepCopy(object), apiVersion: to.apiVersion };
    to.prune(converted);
    return converted;
  }

  /** What a write stores, given its object in any version. */
  async toStored(object: ApiObject): Promise<ApiObject> {
    const stored = await this.convert(object, this.stored);
    this.stored.normalize(stored);
    return stored;
  }

  /** Brings an object that was stored under another schema, or in another version, up to today's. */
  async upgrade(object: ApiObject): Promise<ApiObject> {
    this.#definition.others?.find(({ apiVersion }) => apiVersion === object.apiVersion)?.normalize(object);
    const stored = await this.toStored(object);
    stored.kind = this.stored.kind;
    await this.fillDefaults(stored);
    return stored;
  }

  /** Runs the `defaults` hook, in place, on an object of any version. */
  async fillDefaults(object: ApiObject): Promise<void> {
    const { defaults } = this.#definition;
    if (!defaults) return;
    await this.asStored(object, async (stored) => {
      await defaults(stored);
      this.stored.normalize(stored);
    });
  }

  /** Lets code that knows only the stored version read or change an object of any version. */
  async asStored<R>(object: ApiObject, use: (stored: ApiObject) => Awaitable<R>): Promise<R> {
    if (object.apiVersion === this.stored.apiVersion) return use(object);
    const stored = await this.convert(object, this.stored);
    const before = deepCopy(stored);
    const result = await use(stored);
    if (!deepEqual(before, stored))
      replaceContent(object, await this.convert(stored, this.kindOf(object.apiVersion) ?? this.stored));
    return result;
  }

  /** The version with this `apiVersion`, if the kind still has it. */
  kindOf(apiVersion: string): Kind | undefined {
    return [this.stored, ...(this.#definition.others ?? [])].find((kind) => kind.apiVersion === apiVersion);
  }
}

export function defineVersions<Stored extends Resource>(definition: VersionsDefinition<Stored>): Versions {
  return new Versions(definition);
}
