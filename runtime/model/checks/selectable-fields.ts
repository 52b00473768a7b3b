import * as field from '../../errors/field.js';
import { parsePath } from '../../values/path.js';
import type { CrdVersion } from '../crd-keys.js';
import type { Place } from '../problems.js';
import type { SchemaNode } from '../schema-node.js';
import { lookUp } from './field-paths.js';

const MAX_FIELDS = 8;

function syntaxFault(jsonPath: string): string | undefined {
  if (!/^[.[]/.test(jsonPath)) return `expected [ or . but got: ${jsonPath.split(/[.[]/)[0]}`;
  if (jsonPath.includes('[')) return 'array notation is not allowed';
  if (jsonPath.endsWith('.')) return 'unexpected end of JSON path';
}

function checkField(jsonPath: string, root: SchemaNode, place: Place): void {
  const example = 'Write a path such as ".spec.colour".';
  if (!jsonPath) return place.required('', example);
  const fault = syntaxFault(jsonPath);
  if (fault) return place.invalid(jsonPath, `is an invalid path: ${fault}`, example);
  const path = parsePath(jsonPath);
  const { node, advice } = lookUp(root, path);
  if (!node) return place.invalid(jsonPath, 'is an invalid path: does not refer to a valid field', advice);
  if (path[0] === 'metadata') {
    place.invalid(
      jsonPath,
      'must not point to fields in metadata',
      'Remove it: name and namespace are always selectable.',
    );
  }
  if (!['string', 'boolean', 'integer'].includes(node.schema.type ?? '')) {
    const detail =
      'must point to a field of type string, boolean or integer. Enum string fields and strings with formats are allowed.';
    place.invalid(jsonPath, detail, 'Point to a single value.');
  }
}

/** The dotted paths of a version's selectable fields. The limit on their number is for CRDs alone. */
export function selectableFieldsOf(version: CrdVersion, root: SchemaNode, limited: boolean): string[] {
  const list = version.place.at('selectableFields');
  const paths = new Set<string>();
  version.selectableFields?.forEach(({ jsonPath = '', 'x-kindsmith-computed': computed }, index) => {
    const place = list.at(index).at('jsonPath');
    if (!computed || !jsonPath || syntaxFault(jsonPath)) checkField(jsonPath, root, place);
    if (jsonPath && paths.has(jsonPath)) place.error(field.duplicate(place.field, jsonPath), 'Remove it.');
    paths.add(jsonPath);
  });
  if (limited && paths.size > MAX_FIELDS) {
    list.error(field.tooMany(list.field, paths.size, MAX_FIELDS), 'Use labels for the others.');
  }
  return [...paths].map((jsonPath) => jsonPath.slice(1));
}

export function computedFieldsOf({ selectableFields = [] }: CrdVersion): string[] {
  return selectableFields.flatMap(({ jsonPath = '', 'x-kindsmith-computed': computed }) =>
    computed ? jsonPath.slice(1) : [],
  );
}
