import { didYouMean } from '../../errors/suggest.js';
import { compileJsonPath } from '../../tables/json-path.js';
import type { CrdColumn, CrdVersion } from '../crd-keys.js';
import type { Column } from '../model.js';
import type { Place } from '../problems.js';

const TYPES = ['boolean', 'date', 'integer', 'number', 'string'] as const;
const FORMATS = ['byte', 'date', 'date-time', 'double', 'float', 'int32', 'int64', 'password'];

export const AGE: Column = {
  name: 'Age',
  type: 'date',
  description: 'The time since the object was created.',
  jsonPath: '.metadata.creationTimestamp',
};

function choose<T extends string>(word: string, words: readonly T[], place: Place): T | undefined {
  const match = words.find((candidate) => candidate === word);
  if (match) return match;
  const detail = `must be one of ${words.join(',')}`;
  const advice = didYouMean(word, words) ?? 'Use one of these.';
  if (word) place.invalid(word, detail, advice);
  else place.required(detail, advice);
}

/** Whether the column's cells can be filled. Kubernetes accepts a path that does not parse, so that only warns. */
function checkSource({ jsonPath, 'x-kindsmith-computed': computed }: CrdColumn, column: Place): boolean {
  const place = column.at('jsonPath').knownAs(`${column.field}.JSONPath`);
  if (computed) {
    if (jsonPath)
      place.forbidden('must not be set if x-kindsmith-computed is true', 'Remove one of the two.');
  } else if (!jsonPath) {
    place.required('', 'Give a path such as ".spec.size", or "x-kindsmith-computed: true" and a cells hook.');
  } else if (!jsonPath.startsWith('.')) {
    place.invalid(
      jsonPath,
      'must be a simple json path starting with .',
      'Write a path such as ".spec.size".',
    );
  } else {
    try {
      compileJsonPath(jsonPath);
    } catch (error) {
      const cause = error instanceof Error ? error.message : '';
      place.warn(`the column is left out, as its path does not parse: ${cause}`, 'Mend the path.');
      return false;
    }
  }
  return true;
}

function columnOf(column: CrdColumn, place: Place, builtin: boolean): Column[] {
  const { name = '', format, description, priority, jsonPath } = column;
  if (!name) place.at('name').required('', 'Give the column a heading, such as "name: Size".');
  const type = choose(column.type ?? '', TYPES, place.at('type'));
  if (format && !(builtin && format === 'name')) choose(format, FORMATS, place.at('format'));
  if (!checkSource(column, place) || !type) return [];
  return [
    {
      name,
      type,
      ...(format && { format }),
      ...(description && { description }),
      ...(priority && { priority }),
      ...(jsonPath && { jsonPath }),
    },
  ];
}

/** A version's columns after Name. Without any of its own it has Age. */
export function columnsOf({ additionalPrinterColumns = [], place }: CrdVersion, builtin: boolean): Column[] {
  const list = place.at('additionalPrinterColumns');
  const columns = additionalPrinterColumns.flatMap((column, index) =>
    columnOf(column, list.at(index), builtin),
  );
  return columns.length > 0 ? columns : [AGE];
}
