// What a PersistentVolume offers and a claim asks for: modes and a class.
import { field, type FieldError } from 'kindsmith/hooks';
import { checkOneOf } from '../../common/checks.js';

export const CLASS_ANNOTATION = 'volume.beta.kubernetes.io/storage-class';
export const VOLUME_MODES = ['Block', 'Filesystem'];

const ABBREVIATIONS = {
  ReadWriteOnce: 'RWO',
  ReadOnlyMany: 'ROX',
  ReadWriteMany: 'RWX',
  ReadWriteOncePod: 'RWOP',
};
const ACCESS_MODES = Object.keys(ABBREVIATIONS).sort();

export function validateAccessModes(
  modes: readonly string[] | undefined,
  path: string,
  ifMissing?: string,
): FieldError[] {
  if (!modes?.length) return [field.required(path, ifMissing)];
  const errors = modes.flatMap((mode) => checkOneOf(path, mode, ACCESS_MODES));
  const known = ACCESS_MODES.filter((mode) => modes.includes(mode));
  if (known.includes('ReadWriteOncePod') && known.length > 1)
    errors.push(field.forbidden(path, 'may not use ReadWriteOncePod with other access modes'));
  return errors;
}

export function accessModesCell(modes: readonly string[] = []): string {
  return Object.entries(ABBREVIATIONS)
    .flatMap(([mode, short]) => (modes.includes(mode) ? [short] : []))
    .join(',');
}

export function classAnnotationWarnings(annotations: Record<string, string> | undefined): string[] {
  return annotations?.[CLASS_ANNOTATION] === undefined
    ? []
    : [
        `metadata.annotations[${CLASS_ANNOTATION}]: deprecated since v1.8; use "storageClassName" attribute instead`,
      ];
}
