const ENDINGS: readonly [RegExp, string][] = [
  [/(series|species|data|news|sheep|endpoints|settings|metrics|options|credentials)$/, '$1'],
  [/person$/, 'people'],
  [/child$/, 'children'],
  [/(kni|wi|li)fe$/, '$1ves'],
  [/(shel|hal|lea|wol|thie)f$/, '$1ves'],
  [/sis$/, 'ses'],
  [/quiz$/, 'quizzes'],
  [/(s|x|z|sh|(?<!epo|te)ch|hero|echo|potato|tomato)$/, '$1es'],
  [/([^aeiou])y$/, '$1ies'],
];

/** A guess at a kind's plural, in lower case, by the rules of English. */
export function pluralOf(kind: string): string {
  const word = kind.toLowerCase();
  const [ending, replacement] = ENDINGS.find(([pattern]) => pattern.test(word)) ?? [/$/, 's'];
  return word.replace(ending, replacement);
}
