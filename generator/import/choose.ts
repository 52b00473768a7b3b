import { didYouMean } from '../../runtime/errors/suggest.js';
import { UserError } from '../../runtime/errors/user-error.js';
import { quote } from '../../runtime/values/quote.js';
import type { FoundKind } from './kinds.js';

export interface Choice {
  /** The empty group is `core`. */
  readonly groups: readonly string[];
  /** Each a kind or a plural, perhaps followed by a dot and its group, in any letter case. */
  readonly kinds: readonly string[];
}

export const groupNameOf = (group: string): string => group || 'core';

function namesOf({ group, kind, plural }: FoundKind): string[] {
  return [kind, plural].flatMap((name) => [name, `${name}.${groupNameOf(group)}`]);
}

/** Refuses a name that matches nothing, since that is most often a slip. */
function matching(
  kinds: readonly FoundKind[],
  what: string,
  wanted: readonly string[],
  names: (kind: FoundKind) => string[],
): readonly FoundKind[] {
  if (wanted.length === 0) return kinds;
  const chosen = wanted.flatMap((name) => {
    const found = kinds.filter((kind) =>
      names(kind).some((each) => each.toLowerCase() === name.toLowerCase()),
    );
    if (found.length > 0) return found;
    const advice = didYouMean(name, kinds.flatMap(names));
    throw new UserError(`found no ${what} ${quote(name)}${advice ? `. ${advice}` : ''}`);
  });
  return [...new Set(chosen)];
}

export function choose(kinds: readonly FoundKind[], choice: Choice): readonly FoundKind[] {
  const inGroups = matching(kinds, 'group', choice.groups, ({ group }) => [groupNameOf(group)]);
  return matching(inGroups, 'kind', choice.kinds, namesOf);
}
