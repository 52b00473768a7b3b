import { isObject, type Json, type JsonObject } from '../values/json.js';
import { getPath, setPath, type Path } from '../values/path.js';

/** A field that the storage version keeps in another place. */
export interface Move {
  readonly field: Path;
  readonly storedAs: Path;
  /** For a list or a map: the moves within each of its values, with paths that start there. */
  readonly each?: readonly Move[];
}

type End = 'field' | 'storedAs';

/** Removes a value, and with it each object that held nothing else. */
function take(root: JsonObject, path: Path): Json | undefined {
  const value = getPath(root, path);
  if (value === undefined) return undefined;
  let rest = path;
  do {
    setPath(root, rest, undefined);
    rest = rest.slice(0, -1);
  } while (rest.length > 0 && Object.values(getPath(root, rest) ?? {}).every((other) => other === undefined));
  return value;
}

/** All are taken out before any is put back, so two fields can swap names. */
function relocate(root: JsonObject, moves: readonly Move[], from: End, to: End): void {
  const innermostFirst = moves.toSorted((a, b) => b[from].length - a[from].length);
  const taken = innermostFirst.map((move) => ({ move, value: take(root, move[from]) }));
  for (const { move, value } of taken.sort((a, b) => a.move[to].length - b.move[to].length)) {
    if (move.each && typeof value === 'object') {
      for (const item of Object.values(value ?? {})) if (isObject(item)) relocate(item, move.each, from, to);
    }
    setPath(root, move[to], value);
  }
}

export function moveToStored(object: JsonObject, moves: readonly Move[]): void {
  relocate(object, moves, 'field', 'storedAs');
}

export function moveFromStored(object: JsonObject, moves: readonly Move[]): void {
  relocate(object, moves, 'storedAs', 'field');
}
