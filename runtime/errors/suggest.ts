/** Edits that turn one text into the other; swapping two neighbours counts as one. */
function distance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index);
  const at = (row: number[], index: number) => row[index] ?? Infinity;
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const replace = at(previous, j) + (a[i] === b[j] ? 0 : 1);
      const swap = a[i] === b[j - 1] && a[i - 1] === b[j] ? at(older, j - 1) + 1 : Infinity;
      row.push(Math.min(at(previous, j + 1) + 1, at(row, j) + 1, replace, swap));
    }
    [older, previous] = [previous, row];
  }
  return at(previous, b.length);
}

/** The candidate that `word` is most likely a misspelling of, if any is near. Letter case does not count. */
export function closest(word: string, candidates: Iterable<string>): string | undefined {
  let limit = word.length < 5 ? 1 : word.length < 12 ? 2 : 3;
  let best: string | undefined;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) > limit) continue;
    const edits = distance(word.toLowerCase(), candidate.toLowerCase());
    if (edits <= limit) [best, limit] = [candidate, edits - 1];
  }
  return best;
}

/** `Did you mean "minimum"?`, or nothing if no candidate is near. */
export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  const match = closest(word, candidates);
  return match === undefined ? undefined : `Did you mean "${match}"?`;
}
