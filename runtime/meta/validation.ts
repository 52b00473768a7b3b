import * as field from '../errors/field.js';
import type { FieldError } from '../errors/field.js';
import type { NameFormat } from '../model/model.js';
import type { Dialect } from '../schema/schema.js';
import { validateFinalizers, validateNoNewFinalizers } from './finalizers.js';
import { dnsLabel, labelValue, NAME_FORMATS, qualifiedName } from './names.js';
import { validateOwners } from './owners.js';
import type { ManagedFieldsEntry, ObjectMeta } from './types.js';

export { finalizerWarnings, validateFinalizerName } from './finalizers.js';
export { removeDuplicateOwners } from './owners.js';

interface MetadataRules {
  readonly nameFormat: NameFormat;
  readonly namespaced: boolean;
  readonly dialect: Dialect;
  readonly group?: string;
}

type StringMap = Readonly<Record<string, string>>;

const MAX_ANNOTATION_BYTES = 256 * 1024;
export const MAX_MANAGER_BYTES = 128;
const MAX_SUBRESOURCE_BYTES = 256;

/** Each with the value that a message shows when the field is absent. */
const IMMUTABLE_FIELDS = [
  ['name', ''],
  ['namespace', ''],
  ['uid', ''],
  ['creationTimestamp', null],
  ['deletionTimestamp', null],
  ['deletionGracePeriodSeconds', null],
] as const;

/** Checks the metadata of a new object, once its name has been generated. */
export function validateMetadata(
  metadata: ObjectMeta,
  rules: MetadataRules,
  path = 'metadata',
): FieldError[] {
  return [
    ...validateNames(metadata, rules.nameFormat, path),
    ...validateNamespace(metadata.namespace, rules.namespaced, `${path}.namespace`),
    ...validateGeneration(metadata.generation ?? 0, `${path}.generation`),
    ...validateLabels(metadata.labels, `${path}.labels`),
    ...validateAnnotations(metadata.annotations, `${path}.annotations`),
    ...validateOwners(metadata.ownerReferences, `${path}.ownerReferences`),
    ...validateFinalizers(metadata.finalizers, rules, `${path}.finalizers`),
    ...(metadata.managedFields ?? []).flatMap((entry, index) =>
      validateManagedFields(entry, `${path}.managedFields[${index}]`),
    ),
  ];
}

/** Checks the metadata of an update, once what the server owns has been carried over from `old`. */
export function validateMetadataUpdate(
  metadata: ObjectMeta,
  old: ObjectMeta,
  rules: MetadataRules,
): FieldError[] {
  // Only built-in kinds hold `generateName` to their name format after creation.
  const nameFormat = rules.dialect === 'builtin' ? rules.nameFormat : 'path-segment';
  const errors = [
    ...validateMetadata(metadata, { ...rules, nameFormat }),
    ...validateNoNewFinalizers(metadata, old, 'metadata.finalizers'),
  ];
  const { generation = 0 } = metadata;
  if (generation < (old.generation ?? 0)) {
    errors.push(field.invalid('metadata.generation', generation, 'must not be decremented'));
  }
  for (const [name, absent] of IMMUTABLE_FIELDS) {
    const value = metadata[name] ?? absent;
    if (value !== (old[name] ?? absent))
      errors.push(field.invalid(`metadata.${name}`, value, 'field is immutable'));
  }
  return errors;
}

export function validateLabels(labels: StringMap | undefined, path: string): FieldError[] {
  const errors: FieldError[] = [];
  for (const [key, value] of Object.entries(labels ?? {}))
    errors.push(...complain(path, key, qualifiedName(key)), ...complain(path, value, labelValue(value)));
  return errors;
}

/** Unlike a label's, an annotation's key may have capitals in its prefix. */
export function validateAnnotations(annotations: StringMap | undefined, path: string): FieldError[] {
  const errors: FieldError[] = [];
  let bytes = 0;
  for (const [key, value] of Object.entries(annotations ?? {})) {
    errors.push(...complain(path, key, qualifiedName(key.toLowerCase())));
    bytes += Buffer.byteLength(key) + Buffer.byteLength(value);
  }
  if (bytes > MAX_ANNOTATION_BYTES) errors.push(field.tooLong(path, MAX_ANNOTATION_BYTES));
  return errors;
}

function complain(path: string, value: string, complaints: readonly string[]): FieldError[] {
  return complaints.map((complaint) => field.invalid(path, value, complaint));
}

function validateNames({ name, generateName }: ObjectMeta, format: NameFormat, path: string): FieldError[] {
  const check = NAME_FORMATS[format];
  const errors = generateName
    ? complain(`${path}.generateName`, generateName, check(generateName, true))
    : [];
  if (name) errors.push(...complain(`${path}.name`, name, check(name, false)));
  else errors.push(field.required(`${path}.name`, 'name or generateName is required'));
  return errors;
}

function validateNamespace(namespace: string | undefined, namespaced: boolean, path: string): FieldError[] {
  if (!namespaced) return namespace ? [field.forbidden(path, 'not allowed on this type')] : [];
  return namespace ? complain(path, namespace, dnsLabel(namespace)) : [field.required(path)];
}

function validateGeneration(generation: number, path: string): FieldError[] {
  return generation < 0 ? [field.invalid(path, generation, 'must be greater than or equal to 0')] : [];
}

function validateManagedFields(entry: ManagedFieldsEntry, path: string): FieldError[] {
  const { operation = '', fieldsType, manager = '', subresource = '' } = entry;
  const errors: FieldError[] = [];
  if (operation !== 'Apply' && operation !== 'Update') {
    errors.push(field.invalid(`${path}.operation`, operation, 'must be `Apply` or `Update`'));
  }
  if (fieldsType && fieldsType !== 'FieldsV1') {
    errors.push(field.invalid(`${path}.fieldsType`, fieldsType, 'must be `FieldsV1`'));
  }
  errors.push(...validateFieldManager(manager, `${path}.manager`));
  if (Buffer.byteLength(subresource) > MAX_SUBRESOURCE_BYTES) {
    errors.push(field.tooLong(`${path}.subresource`, MAX_SUBRESOURCE_BYTES));
  }
  return errors;
}

/** Each error repeats the whole name, so only the first few unprintable characters get one. */
const MAX_UNPRINTABLE_ERRORS = 8;

export function validateFieldManager(manager: string, path: string): FieldError[] {
  if (manager.length <= MAX_MANAGER_BYTES && /^[ -~]*$/.test(manager)) return [];
  const errors =
    Buffer.byteLength(manager) > MAX_MANAGER_BYTES ? [field.tooLong(path, MAX_MANAGER_BYTES)] : [];
  for (const { 0: character, index } of manager.matchAll(/[^\p{L}\p{M}\p{N}\p{P}\p{S} ]/gu)) {
    const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
    const position = Buffer.byteLength(manager.slice(0, index));
    errors.push(field.invalid(path, manager, `invalid character U+${code} (at position ${position})`));
    if (errors.length >= MAX_UNPRINTABLE_ERRORS) break;
  }
  return errors;
}
