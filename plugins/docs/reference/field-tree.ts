import { resolve } from '../../../runtime/schema/link.js';
import { elementOf } from '../../../runtime/schema/marks.js';
import type { Definitions, Schema } from '../../../runtime/schema/schema.js';

export interface Field {
  readonly name: string;
  /** Dotted, and the field's anchor in its page. */
  readonly path: string;
  readonly required: boolean;
  /** The field's own schema, then that of its items or values, and so on inwards. */
  readonly layers: readonly [Schema, ...Schema[]];
  readonly children: readonly Field[];
  /** Where the fields of a shared definition are listed, if that is elsewhere. */
  readonly sameAs?: string;
}

const FIRST = ['apiVersion', 'kind', 'metadata', 'spec'];

/** Escapes whatever could make two paths alike, or does not belong in an address. */
const stepOf = (name: string) =>
  name.replace(/[^\w-]/gu, (character) => `~${character.codePointAt(0)?.toString(16)}~`) || '~';

/**
 * Makes the trees of one page. A definition's fields are listed where it is first used, and later uses point
 * there, so a tree is no larger than its schema as written, even a recursive one.
 */
export function fieldTrees(): (name: string, definitions: Definitions, path?: string) => Field {
  const listed = new Map<string | Schema, string>();

  function fieldOf(
    written: Schema,
    definitions: Definitions,
    place: Omit<Field, 'layers' | 'children'>,
  ): Field {
    let inner = resolve(written, definitions);
    const layers: [Schema, ...Schema[]] = [inner];
    const met = new Set([written]);
    for (let next = elementOf(inner); next && !inner.properties && !met.has(next); next = elementOf(inner)) {
      met.add(next);
      layers.push((inner = resolve(next, definitions)));
    }
    if (!inner.properties) return { ...place, layers, children: [] };

    // Keys beside a `$ref` may replace the members of its target, which is then no longer what is listed.
    const shared = [...met].findLast(({ $ref }) => $ref !== undefined);
    const key = shared?.$ref && !shared.properties && !elementOf(shared) ? shared.$ref : shared;
    const sameAs = key && listed.get(key);
    if (sameAs !== undefined) return { ...place, layers, children: [], sameAs };
    if (key) listed.set(key, place.path);

    const children = Object.entries(inner.properties).map(([name, child]) =>
      fieldOf(child, definitions, {
        name,
        path: [place.path, stepOf(name)].filter(Boolean).join('.'),
        required: inner.required?.includes(name) ?? false,
      }),
    );
    return { ...place, layers, children };
  }

  return (name, definitions, path = '') => {
    const root = fieldOf({ $ref: name }, definitions, { name, path, required: false });
    const rank = (field: Field) => (FIRST.includes(field.name) ? FIRST.indexOf(field.name) : FIRST.length);
    return { ...root, children: root.children.toSorted((a, b) => rank(a) - rank(b)) };
  };
}

export const descendantsOf = ({ children }: Field): Field[] =>
  children.flatMap((child) => [child, ...descendantsOf(child)]);
