const SHOWN = 3;

/** For a table: `a,b,c + 2 more...`. */
export function shortList(items: readonly (string | number)[], total = items.length): string {
  const shown = items.slice(0, SHOWN).join(',');
  return items.length > SHOWN ? `${shown} + ${total - SHOWN} more...` : shown;
}
