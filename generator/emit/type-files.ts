import type { KindDefinition } from '../../runtime/kind.js';
import { metaRef } from '../../runtime/meta/definitions.js';
import { apiVersionOf } from '../../runtime/meta/types.js';
import { schemasOf, type NamedSchema } from '../../runtime/openapi/named-schema.js';
import type { Definitions, Schema } from '../../runtime/schema/schema.js';
import { messagesOf, type Unit } from './kind-files.js';
import { camelCase, distinctNames, importPath, packageFolder, packageOf, typeName } from './layout.js';
import { typeDeclaration } from './types.js';

/** Definitions that have a type in the runtime's entry point, or need none. */
export const READY_TYPES: ReadonlyMap<string | undefined, string> = new Map([
  [metaRef('ObjectMeta').$ref, 'meta.ObjectMeta'],
  [metaRef('ListMeta').$ref, 'meta.ListMeta'],
  [metaRef('Time').$ref, 'string'],
  [metaRef('MicroTime').$ref, 'string'],
]);

/** A schema that gets a type, under its full name. */
type Declared = readonly [definition: string, schema: Schema];

/** Makes the values of the `types` template, for files that share one set of definitions. */
export class TypeFiles {
  readonly #typeNames = new Map<string, (definition: string) => string>();
  readonly #aliasOf: (packageName: string) => string;

  constructor(definitions: Definitions) {
    const names = Object.keys(definitions);
    const packages = new Set(names.map(packageOf));
    for (const name of packages) {
      const own = names.filter((definition) => packageOf(definition) === name);
      this.#typeNames.set(
        name,
        distinctNames(own, (definition) => typeName(definition.slice(name.length + 1))),
      );
    }
    this.#aliasOf = distinctNames(
      packages,
      (name) => `${camelCase(name.split('.').slice(-2).join('.'))}Types`,
    );
  }

  forPackage(name: string, declared: readonly Declared[]) {
    return this.#values(packageFolder(name), declared, (definition) =>
      packageOf(definition) === name ? this.#typeNameOf(definition) : undefined,
    );
  }

  forKinds(folder: string, units: readonly Unit[]) {
    const local = new Map<string, string>();
    const declared = units.flatMap((unit): Declared[] => {
      const kind = unit.definition;
      const { object, list } = schemasOf(kind);
      local.set(object.name, typeName(kind.kind)).set(list.name, typeName(kind.listKind));
      const messages = messagesOf(unit).map(({ type, definition }): Declared => {
        const { name, definitions } = schemasOf(definition).object;
        local.set(type, type);
        return [type, definitions[name] ?? {}];
      });
      return [identified(object, kind, kind.kind), identified(list, kind, kind.listKind), ...messages];
    });
    return this.#values(folder, declared, (definition) => local.get(definition));
  }

  #typeNameOf(definition: string): string {
    return this.#typeNames.get(packageOf(definition))?.(definition) ?? 'never';
  }

  #values(
    folder: string,
    declared: readonly Declared[],
    localName: (definition: string) => string | undefined,
  ) {
    const imported = new Set<string>();
    const nameOf = (definition: string) => {
      const near = READY_TYPES.get(definition) ?? localName(definition);
      if (near) return near;
      imported.add(packageOf(definition));
      return `${this.#aliasOf(packageOf(definition))}.${this.#typeNameOf(definition)}`;
    };
    const declarations = declared.map(([definition, schema]) =>
      typeDeclaration(nameOf(definition), schema, nameOf),
    );
    const imports = [...imported].sort().map((name) => ({
      alias: this.#aliasOf(name),
      path: importPath(folder, `${packageFolder(name)}/types.ts`),
    }));
    return {
      imports,
      declarations,
      usesMeta: declarations.some((text) => /\bmeta\.(Json|ObjectMeta|ListMeta)\b/.test(text)),
    };
  }
}

/** In a type, `apiVersion`, `kind` and `metadata` are always there, and the first two are known. */
function identified({ name, definitions }: NamedSchema, definition: KindDefinition, kind: string): Declared {
  const schema = definitions[name] ?? {};
  const properties = {
    apiVersion: { type: 'string', enum: [apiVersionOf(definition)] },
    kind: { type: 'string', enum: [kind] },
    metadata: { $ref: schema.properties?.metadata?.$ref },
  } as const;
  const required = [...Object.keys(properties), ...(schema.required ?? [])];
  return [
    name,
    {
      ...schema,
      type: 'object',
      required,
      properties: { ...properties, ...schema.properties, ...properties },
    },
  ];
}
