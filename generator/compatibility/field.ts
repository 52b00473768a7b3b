import { metaDefinitions } from '../../runtime/meta/definitions.js';
import type { KindModel } from '../../runtime/model/model.js';
import type { DocumentPath } from '../../runtime/model/problems.js';
import { resolve } from '../../runtime/schema/link.js';
import type { Definitions, Schema } from '../../runtime/schema/schema.js';
import { getOwn } from '../../runtime/values/json.js';
import type { Origin } from '../read/project.js';

/** In a field's path, every item of a list or value of a map. */
export const EACH = Symbol('each');
export type FieldPath = readonly (string | typeof EACH)[];

export function spellFieldPath(path: FieldPath): string {
  return path.map((step, index) => (step === EACH ? '[*]' : index === 0 ? step : `.${step}`)).join('');
}

const ANYTHING: Schema = Object.freeze({ 'x-kubernetes-preserve-unknown-fields': true, nullable: true });

/** A place in a schema, seen through its `$ref`s, that knows where it is written. */
export class Field {
  readonly node: Schema;

  private constructor(
    private readonly definitions: Definitions,
    /** The same object however it is reached, by which a walk knows where it has been. */
    readonly written: Schema,
    readonly origin: Origin,
    readonly isRequired: boolean,
  ) {
    this.node = resolve(written, definitions);
  }

  static root(model: KindModel, schema: Schema, path: DocumentPath): Field {
    return new Field({ ...metaDefinitions, ...model.definitions }, schema, { model, path }, false);
  }

  /** Whether the schema is silent here, and so lets any value through. */
  get isUndeclared(): boolean {
    return this.written === ANYTHING;
  }

  get isBuiltin(): boolean {
    return this.origin.model.dialect === 'builtin';
  }

  /** Those that it declares or requires. */
  get names(): string[] {
    return [...Object.keys(this.node.properties ?? {}), ...(this.node.required ?? [])];
  }

  /** Whether no value can hold the property, because it would be pruned. */
  prunes(name: string): boolean {
    const { type, additionalProperties, 'x-kubernetes-preserve-unknown-fields': keeps } = this.node;
    return type === 'object' && !additionalProperties && !keeps && this.property(name).isUndeclared;
  }

  property(name: string): Field {
    const schema = getOwn(this.node.properties ?? {}, name);
    return this.#child(schema, ['properties', name], this.node.required?.includes(name));
  }

  /** The items of a list, or the values of a map. */
  each(): Field {
    const { items, additionalProperties: values } = this.node;
    if (items) return this.#child(items, ['items']);
    return this.#child(typeof values === 'object' ? values : undefined, ['additionalProperties']);
  }

  branches(keyword: 'allOf' | 'anyOf' | 'oneOf' | 'not'): Field[] {
    return [this.node[keyword] ?? []].flat().map((branch) => this.#child(branch, [keyword]));
  }

  /** Where a key is written: here, or in the definition that gives it. */
  originOf(path: DocumentPath): Origin {
    let { written, origin } = this;
    const [key = ''] = path;
    while (key in this.node && !(key in written) && written.$ref !== undefined) {
      const definition = getOwn(origin.model.definitions, written.$ref);
      if (!definition) break;
      origin = { model: origin.model, definition: written.$ref, path: [] };
      written = definition;
    }
    return { ...origin, path: [...origin.path, ...path] };
  }

  #child(schema: Schema | undefined, path: DocumentPath, isRequired = false): Field {
    return new Field(this.definitions, schema ?? ANYTHING, this.originOf(path), isRequired);
  }
}
