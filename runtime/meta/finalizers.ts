import * as field from '../errors/field.js';
import type { FieldError } from '../errors/field.js';
import type { Dialect } from '../schema/schema.js';
import { quote } from '../values/quote.js';
import { qualifiedName } from './names.js';
import type { ObjectMeta } from './types.js';

const STANDARD_FINALIZERS = ['kubernetes', 'orphan', 'foregroundDeletion'];

/** Its own finalizer has no domain, so it takes any that custom kinds take. */
const LENIENT_GROUP = 'apiextensions.k8s.io';

const lacksDomain = (name: string) => !name.includes('/') && !STANDARD_FINALIZERS.includes(name);

function validateForm(name: string, path: string): FieldError[] {
  return qualifiedName(name).map((complaint) => field.invalid(path, name, complaint));
}

function validateDomain(name: string, path: string): FieldError[] {
  const complaint = 'name is neither a standard finalizer name nor is it fully qualified';
  return lacksDomain(name) ? [field.invalid(path, name, complaint)] : [];
}

/** The rule of built-in kinds: a standard finalizer, or a qualified name with a domain. */
export function validateFinalizerName(name: string, path: string): FieldError[] {
  return [...validateForm(name, path), ...validateDomain(name, path)];
}

export function validateFinalizers(
  finalizers: readonly string[] | undefined,
  { dialect, group }: { dialect: Dialect; group?: string },
  path: string,
): FieldError[] {
  if (!finalizers) return [];
  const errors = finalizers.flatMap((name) => validateForm(name, path));
  if (finalizers.includes('orphan') && finalizers.includes('foregroundDeletion')) {
    errors.push(
      field.invalid(path, finalizers, 'finalizer orphan and foregroundDeletion cannot be both set'),
    );
  }
  if (dialect !== 'builtin' || group === LENIENT_GROUP) return errors;
  return errors.concat(finalizers.flatMap((name, index) => validateDomain(name, `${path}[${index}]`)));
}

export function validateNoNewFinalizers(metadata: ObjectMeta, old: ObjectMeta, path: string): FieldError[] {
  const added = old.deletionTimestamp ? addedFinalizers(metadata, old) : [];
  if (added.length === 0) return [];
  const found = `found new finalizers []string{${added.map(quote).join(', ')}}`;
  return [field.forbidden(path, `no new finalizers can be added if the object is being deleted, ${found}`)];
}

/** Custom kinds accept a finalizer without a domain, but warn when one is added. */
export function finalizerWarnings(metadata: ObjectMeta, old?: ObjectMeta): string[] {
  return addedFinalizers(metadata, old)
    .filter(lacksDomain)
    .map((name) => {
      const advice = `prefer a domain-qualified finalizer name${name.includes('.') ? ' including a path (/)' : ''}`;
      return `metadata.finalizers: ${quote(name)}: ${advice} to avoid accidental conflicts with other finalizer writers`;
    });
}

function addedFinalizers({ finalizers }: ObjectMeta, old: ObjectMeta | undefined): string[] {
  if (!finalizers) return [];
  const added = new Set(finalizers);
  for (const name of old?.finalizers ?? []) added.delete(name);
  return [...added].sort();
}
