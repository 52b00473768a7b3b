// `x-kindsmith-stored-as`: where the storage version keeps a field of another version.
import type { Move } from '../../schema/moves.js';
import type { Schema } from '../../schema/schema.js';
import { parsePath, type Path } from '../../values/path.js';
import type { Place } from '../problems.js';
import { reachable, type SchemaNode } from '../schema-node.js';
import { lookUp } from './field-paths.js';

const KEY = 'x-kindsmith-stored-as';
const FIXED = ['apiVersion', 'kind', 'metadata'];

/** The object, list item or map value that paths start from, in both versions. */
interface Scope {
  readonly own: SchemaNode;
  readonly stored: SchemaNode | undefined;
  readonly isRoot: boolean;
}

type Placed = Move & { readonly place: Place };

const marked = (start: SchemaNode) =>
  reachable([start], (node) => node.members()).filter(({ schema }) => KEY in schema);
const valuesOf = (node: SchemaNode | undefined) =>
  node?.child('items') ?? node?.child('additionalProperties');
const startsWith = (path: Path, prefix: Path) => prefix.every((name, index) => path[index] === name);
const same = (a: Path, b: Path) => a.length === b.length && startsWith(a, b);

function checkTarget({ stored, isRoot }: Scope, node: SchemaNode, { field, storedAs, place }: Placed): void {
  const written = node.schema[KEY];
  if (isRoot && [field, storedAs].some(([first = '']) => FIXED.includes(first))) {
    return place.invalid(written, `${FIXED.join(', ')} are the same in every version`, 'Remove it.');
  }
  const target = stored && lookUp(stored, storedAs);
  if (target && !target.kept) {
    place.invalid(written, `the storage version has no field ${storedAs.join('.')}`, target.advice);
  } else if (target?.node?.schema.type && target.node.schema.type !== node.schema.type) {
    const detail = `the storage version's ${storedAs.join('.')} is of type ${target.node.schema.type}`;
    place.invalid(written, detail, 'Give both one type, or convert the value in a convert hook.');
  }
}

/** Another field may land in the same place by a move of its own, by its parent's, or by staying put. */
function checkAlone({ own }: Scope, move: Placed, moves: readonly Move[]): void {
  const storedPathOf = (field: Path) => {
    const nearest = moves.findLast((other) => startsWith(field, other.field));
    return nearest ? [...nearest.storedAs, ...field.slice(nearest.field.length)] : field;
  };
  const sources = moves
    .filter((other) => startsWith(move.storedAs, other.storedAs))
    .map((other) => [...other.field, ...move.storedAs.slice(other.storedAs.length)]);
  const rival = [move.storedAs, ...sources].find(
    (field) =>
      !same(field, move.field) && lookUp(own, field).node && same(storedPathOf(field), move.storedAs),
  );
  if (rival)
    move.place.forbidden(`${rival.join('.')} is stored in the same place`, 'Store one of them elsewhere.');
}

function movesIn(scope: Scope, outer: ReadonlySet<Schema>): Move[] {
  const moves: Placed[] = [];

  function visit(parent: SchemaNode, at: Path, storedAt: Path, above: ReadonlySet<Schema>): void {
    for (const [name, node] of parent.properties()) {
      const [first] = marked(node);
      if (!first) continue;
      if (above.has(node.written.schema)) {
        first.at(KEY).forbidden('fields cannot move inside a recursive definition', 'Use a convert hook.');
        continue;
      }
      const below = new Set(above).add(node.written.schema);
      const written = node.schema[KEY];
      const field = [...at, name];
      const storedAs = written
        ? [...(written.startsWith('.') ? [] : storedAt), ...parsePath(written)]
        : [...storedAt, name];
      const own = valuesOf(node);
      const stored = scope.stored && valuesOf(lookUp(scope.stored, storedAs).node);
      if (own && KEY in own.schema)
        own.at(KEY).forbidden('only a property can move', 'Put it on a property.');
      const each = own ? movesIn({ own, stored, isRoot: false }, below) : [];
      const move = { field, storedAs, ...(each.length > 0 && { each }), place: node.at(KEY) };
      if (written) checkTarget(scope, node, move);
      if (written || each.length > 0) moves.push(move);
      visit(node, field, storedAs, below);
    }
  }

  visit(scope.own, [], [], outer);
  const nested = valuesOf(scope.own);
  for (const node of nested ? marked(nested) : []) {
    node
      .at(KEY)
      .forbidden('fields cannot move inside a list or map that is itself in one', 'Use a convert hook.');
  }
  for (const move of moves) checkAlone(scope, move, moves);
  return moves.map(({ place, ...move }) => move);
}

/** `stored` is the root of the storage version's schema, which may be `root` itself. */
export function movesOf(root: SchemaNode, stored: SchemaNode | undefined): Move[] {
  const nodes = marked(root);
  if (nodes.length === 0) return [];
  if (root !== stored) return movesIn({ own: root, stored, isRoot: true }, new Set());
  const advice = 'Say in each other version where this one keeps its fields.';
  for (const node of nodes)
    node.at(KEY).forbidden('the storage version keeps its fields where they are', advice);
  return [];
}
