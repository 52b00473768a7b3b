import * as field from '../../errors/field.js';
import type { FieldError } from '../../errors/field.js';
import { dns1035Label } from '../../meta/names.js';
import type { ObjectMeta } from '../../meta/types.js';
import { validateMetadata } from '../../meta/validation.js';
import { isObject, type Json } from '../../values/json.js';
import type { Check } from '../inspection.js';
import type { Schema } from '../schema.js';
import { joinPaths } from '../steps.js';

const COMPLAINTS = {
  apiVersion: (text: string) =>
    /\/.*\//s.test(text) ? `unexpected GroupVersion string: ${text}` : undefined,
  kind(text: string) {
    const complaints = dns1035Label(text.toLowerCase()).join(',');
    return complaints && `may have mixed case, but should otherwise match: ${complaints}`;
  },
};

function validateTypeField(name: keyof typeof COMPLAINTS, value: Json | undefined): FieldError[] {
  if (value === undefined) return [field.required(name)];
  if (typeof value !== 'string') return [field.invalid(name, value, 'must be a string')];
  const complaint = value ? COMPLAINTS[name](value) : 'must not be empty';
  return complaint ? [field.invalid(name, value, complaint)] : [];
}

/** An embedded resource may be of any scope, and needs no name. */
function validateEmbeddedMetadata(metadata: ObjectMeta): FieldError[] {
  const namespaced = Boolean(metadata.namespace);
  return validateMetadata(
    { name: 'any', ...metadata },
    { nameFormat: 'path-segment', namespaced, dialect: 'custom' },
  );
}

export function checkEmbeddedResource(node: Schema): Check | undefined {
  if (!node['x-kubernetes-embedded-resource']) return undefined;
  return (resource, inspection) => {
    if (!isObject(resource)) return;
    const errors = [
      ...validateTypeField('apiVersion', resource.apiVersion),
      ...validateTypeField('kind', resource.kind),
      ...(isObject(resource.metadata) ? validateEmbeddedMetadata(resource.metadata) : []),
    ];
    for (const error of errors) {
      inspection.report(
        (at) => ({ ...error, field: joinPaths(at.base, joinPaths(at.path, error.field)) }),
        undefined,
        'embedded',
      );
    }
  };
}
