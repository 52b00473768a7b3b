import { field, type FieldError } from 'kindsmith/hooks';
import type { CustomResourceDefinition as Crd } from '../../generated/apiextensions.k8s.io/v1/types.js';
import { dns1035Label } from '../../runtime/meta/names.js';
import {
  APPROVAL_ANNOTATION,
  approvalOf,
  isTrue,
  isUsableBundle,
} from '../../runtime/model/crd-conventions.js';
import { deepEqual } from '../../runtime/values/json.js';
import { checkEach, checkText, checkUnchanged } from '../common/checks.js';

/** All that the checks of a version's schema depend on. */
function schemaOf(crd: Crd, wanted: string) {
  const version = crd.spec.versions?.find(({ name }) => name === wanted);
  return version && { schema: version.schema, status: version.subresources?.status };
}

/** The same checks as for a schema file. What an update leaves as it was is not checked again. */
export async function checkSpec(crd: Crd, old: Crd | undefined): Promise<FieldError[]> {
  if (old && deepEqual(crd.spec, old.spec)) return [];
  const { buildModel } = await import('../../runtime/model/from-crd.js');
  const hasPassed = (name: string) =>
    old !== undefined && deepEqual(schemaOf(crd, name), schemaOf(old, name));
  const errors = buildModel(crd, {}, { hasPassed })
    .problems.filter(({ severity }) => severity === 'error')
    .map(({ error }) => error)
    // The store reports a missing name, and `checkIdentity` a name that no longer fits.
    .filter((error) => error.field !== 'metadata.name' || (!old && crd.metadata.name));
  // Versions that share a schema report its faults under one path.
  return [...new Map(errors.map((error) => [`${error.field}: ${error.message}`, error])).values()];
}

export function checkIdentity({ spec }: Crd, old: Crd | undefined): FieldError[] {
  if (!old) return [];
  const onceEstablished = [
    ...checkUnchanged('spec.scope', spec.scope, old.spec.scope),
    ...checkUnchanged('spec.names.kind', spec.names.kind, old.spec.names.kind),
  ];
  return [
    ...(isTrue(old.status?.conditions, 'Established') ? onceEstablished : []),
    ...checkUnchanged('spec.group', spec.group, old.spec.group),
    ...checkUnchanged('spec.names.plural', spec.names.plural, old.spec.names.plural),
  ];
}

const caBundleOf = ({ spec }: Crd) => spec.conversion?.webhook?.clientConfig?.caBundle;

/** A CRD may start with a placeholder, for an injector to replace. One that works may not go back to it. */
export function checkCaBundle(crd: Crd, old: Crd | undefined): FieldError[] {
  const worked = old && isTrue(old.status?.conditions, 'Established') && isUsableBundle(caBundleOf(old));
  if (!worked || isUsableBundle(caBundleOf(crd))) return [];
  const why = 'unable to load root certificates: unable to parse bytes as PEM block';
  return [field.invalid('spec.conversion.webhookClientConfig.caBundle', caBundleOf(crd), why)];
}

export function checkStoredVersions({ spec, status }: Crd): FieldError[] {
  const path = 'status.storedVersions';
  const stored = status?.storedVersions;
  if (!stored?.length) return [field.invalid(path, stored ?? null, 'must have at least one stored version')];
  const versions = spec.versions ?? [];
  const unlisted = versions.filter(({ name, storage }) => storage && !stored.includes(name));
  return [
    ...unlisted.map(({ name }) => field.invalid(path, stored, `must have the storage version ${name}`)),
    ...checkEach(path, stored, (version, at) => {
      if (versions.some(({ name }) => name === version)) return [];
      const why =
        `missing from spec.versions; ${version} was previously a storage version, and must remain in spec.versions ` +
        `until a storage migration ensures no data remains persisted in ${version} and removes ${version} from status.storedVersions`;
      return [field.invalid(at, version, why)];
    }),
  ];
}

export function checkApproval({ metadata, spec }: Crd, old: Crd | undefined): FieldError[] {
  const approval = approvalOf(spec.group, metadata);
  if (old && approval === approvalOf(spec.group, old.metadata)) return [];
  const path = `metadata.annotations[${APPROVAL_ANNOTATION}]`;
  const rule = `protected groups must have approval annotation "${APPROVAL_ANNOTATION}"`;
  const link = 'see https://github.com/kubernetes/enhancements/pull/1111';
  if (approval === 'missing') return [field.required(path, `${rule}, ${link}`)];
  if (approval !== 'invalid') return [];
  const why = `${rule} with either a URL or a reason starting with "unapproved", ${link}`;
  return [field.invalid(path, metadata.annotations?.[APPROVAL_ANNOTATION], why)];
}

export function checkAcceptedNames({ status }: Crd): FieldError[] {
  const { plural, singular, shortNames, categories } = status?.acceptedNames ?? {};
  const checkLabel = (name: string | undefined, at: string) => checkText(at, name || undefined, dns1035Label);
  return [
    ...checkLabel(plural, 'status.acceptedNames.plural'),
    ...checkLabel(singular, 'status.acceptedNames.singular'),
    ...checkEach('status.acceptedNames.shortNames', shortNames, checkLabel),
    ...checkEach('status.acceptedNames.categories', categories, checkLabel),
  ];
}
