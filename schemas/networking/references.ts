import type { FieldError } from 'kindsmith/hooks';
import { dnsSubdomain, pathSegment } from '../../runtime/meta/names.js';
import { checkRequired, checkText } from '../common/checks.js';

/** A part of a reference that must be there, and fit in a URL. */
export function checkSegment(path: string, text: string | undefined): FieldError[] {
  return checkRequired(path, text, pathSegment);
}

export function validateTypedReference(
  { apiGroup, kind, name }: { apiGroup?: string | null; kind: string; name: string },
  path: string,
): FieldError[] {
  return [
    ...checkText(`${path}.apiGroup`, apiGroup ?? undefined, dnsSubdomain),
    ...checkSegment(`${path}.kind`, kind),
    ...checkSegment(`${path}.name`, name),
  ];
}
