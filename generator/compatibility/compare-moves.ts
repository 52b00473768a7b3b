import type { KindModel } from '../../runtime/model/model.js';
import type { Move } from '../../runtime/schema/moves.js';
import type { FieldPair, Finding } from './compare-fields.js';
import { EACH, spellFieldPath, type FieldPath } from './field.js';

type End = 'field' | 'storedAs';

function follow(path: FieldPath, moves: readonly Move[], from: End, to: End): FieldPath {
  const [move] = moves
    .filter((each) => each[from].every((name, index) => name === path[index]))
    .sort((a, b) => b[from].length - a[from].length);
  if (!move) return path;
  const rest = path.slice(move[from].length);
  if (!move.each || rest[0] !== EACH) return [...move[to], ...rest];
  return [...move[to], EACH, ...follow(rest.slice(1), move.each, from, to)];
}

/** Where the version `to` has a field of the version `from`. */
function translate(path: FieldPath, model: KindModel, from: string, to: string): FieldPath {
  const movesOf = (version: string) => model.versions.find(({ name }) => name === version)?.moves ?? [];
  return follow(follow(path, movesOf(from), 'field', 'storedAs'), movesOf(to), 'storedAs', 'field');
}

/**
 * The fields that no longer show what old objects hold for them. It asks where each lies in the former
 * storage version, so moves that are restated for a new storage version are the same moves.
 */
export function compareMoves(
  pairs: readonly FieldPair[],
  old: KindModel,
  next: KindModel,
  version: string,
): Finding[] {
  const stored = old.storageVersion;
  if (!next.versions.some(({ name }) => name === stored)) return [];
  const placesOf = (path: FieldPath) => [old, next].map((model) => translate(path, model, version, stored));
  return pairs.flatMap(({ before, after, path }) => {
    if (before.isUndeclared || after.isUndeclared) return [];
    const [was, is] = placesOf(path).map(spellFieldPath);
    const [byOldParent, byParent] = placesOf(path.slice(0, -1)).map((parent) =>
      spellFieldPath([...parent, ...path.slice(-1)]),
    );
    if (was === is || (was === byOldParent && is === byParent)) return [];
    const message = `was kept in ${was} of ${stored}, and is now in ${is}`;
    return [{ rule: 'move-changed', message, path, origin: after.originOf(['x-kindsmith-stored-as']) }];
  });
}
