import * as field from '../../errors/field.js';
import { parsePath } from '../../values/path.js';
import { PART_VERBS, type CrdVersion } from '../crd-keys.js';
import type { Part, ScalePaths } from '../model.js';
import type { Place } from '../problems.js';
import { STATUS_PART } from '../registration.js';
import type { SchemaNode } from '../schema-node.js';
import { lookUp } from './field-paths.js';
import { checkLabel } from './names.js';

function checkScalePath(path: string, under: readonly string[], root: SchemaNode, place: Place): void {
  const example = `Write a path such as "${under[0]}.replicas".`;
  if (!path) return place.required('', example);
  if (!path.startsWith('.'))
    return place.invalid(path, 'must be a simple json path starting with .', example);
  if (!under.some((prefix) => path.startsWith(`${prefix}.`))) {
    const where = `${under.length > 1 ? 'either ' : ''}${under.join(' or ')}`;
    return place.invalid(path, `should be a json path under ${where}`, `Write a path under ${where}.`);
  }
  const { kept, advice } = lookUp(root, parsePath(path));
  if (!kept) place.warn(`no object can hold ${path}, as the schema lacks it`, advice);
}

export function scaleOf(
  { subresources, place: version }: CrdVersion,
  root: SchemaNode,
): ScalePaths | undefined {
  if (!subresources?.scale) return undefined;
  const { specReplicasPath = '', statusReplicasPath = '', labelSelectorPath } = subresources.scale;
  const place = version.at('subresources').at('scale');
  checkScalePath(specReplicasPath, ['.spec'], root, place.at('specReplicasPath'));
  checkScalePath(statusReplicasPath, ['.status'], root, place.at('statusReplicasPath'));
  if (!labelSelectorPath) return { specReplicasPath, statusReplicasPath };
  checkScalePath(labelSelectorPath, ['.spec', '.status'], root, place.at('labelSelectorPath'));
  return { specReplicasPath, statusReplicasPath, labelSelectorPath };
}

function partFields(fields: readonly string[], root: SchemaNode, place: Place): string[] {
  if (fields.length === 0)
    place.required('', 'List the fields that the part writes, such as [spec.approved].');
  return fields.map((dotted, index) => {
    const path = parsePath(dotted);
    const { kept, advice } = lookUp(root, path);
    if (!kept) place.at(index).invalid(dotted, 'does not refer to a valid field', advice);
    return path.join('.');
  });
}

/** `status`, if the version has it, then the parts that it declares. */
export function partsOf(version: CrdVersion, root: SchemaNode): Part[] {
  const { subresources = {}, 'x-kindsmith-parts': declared = [] } = version;
  const taken = new Set(Object.keys(subresources));
  const parts = declared.map(({ name = '', fields = [], shared, verbs = PART_VERBS }, index): Part => {
    const place = version.place.at('x-kindsmith-parts').at(index);
    const namePlace = place.at('name');
    if (!name) namePlace.required('', 'Name the subresource, such as "name: approval".');
    else if (taken.has(name)) namePlace.error(field.duplicate(namePlace.field, name), 'Choose another name.');
    else checkLabel(name, namePlace);
    taken.add(name);
    return {
      name,
      fields: partFields(fields, root, place.at('fields')),
      ...(shared && { shared }),
      verbs: PART_VERBS.filter((verb) => verbs.some((listed) => listed === verb)),
    };
  });
  return subresources.status ? [STATUS_PART, ...parts] : parts;
}
