// The spec of a claim, wherever it stands: in a PersistentVolumeClaim, a StatefulSet or an ephemeral volume.
import { field, type FieldError } from 'kindsmith/hooks';
import type {
  PersistentVolumeClaimSpec,
  TypedLocalObjectReference,
} from '../../generated/definitions/io.k8s.api.core.v1/types.js';
import { dnsLabel, dnsSubdomain } from '../../runtime/meta/names.js';
import { checkOneOf, checkText } from '../common/checks.js';
import { validateLabelSelector } from '../common/label-selector.js';
import { roundResources } from './resource-names.js';
import { validateAccessModes, VOLUME_MODES } from './volumes/access.js';
import { requires } from './volumes/rules.js';
import { checkPositive, fractionWarnings } from './volumes/sizes.js';

type Spec = PersistentVolumeClaimSpec;

export function defaultClaimSpec(spec: Spec | undefined): void {
  if (!spec) return;
  spec.volumeMode ??= 'Filesystem';
  roundResources(spec.resources?.limits);
  roundResources(spec.resources?.requests);
}

function validateDataSource(source: TypedLocalObjectReference | undefined, path: string): FieldError[] {
  if (!source) return [];
  const errors = requires('name', 'kind')(source, path);
  if (source.apiGroup) errors.push(...checkText(`${path}.apiGroup`, source.apiGroup, dnsSubdomain));
  else if (source.kind !== 'PersistentVolumeClaim')
    errors.push(
      field.invalid(
        path,
        source.kind,
        "must be 'PersistentVolumeClaim' when referencing the default apiGroup",
      ),
    );
  return errors;
}

function validateAgreement({ dataSource: a, dataSourceRef: b }: Spec, path: string): FieldError[] {
  if (!a || !b) return [];
  if (b.namespace)
    return [field.invalid(path, {}, 'may not be specified when dataSourceRef.namespace is specified')];
  const agree = (a.apiGroup ?? null) === (b.apiGroup ?? null) && a.kind === b.kind && a.name === b.name;
  return agree ? [] : [field.invalid(path, {}, 'must match dataSourceRef')];
}

export function validateClaimSpec(spec: Spec = {}, path: string): FieldError[] {
  const size = spec.resources?.requests?.storage;
  const sizePath = `${path}.resources[storage]`;
  return [
    ...validateLabelSelector(spec.selector, `${path}.selector`),
    ...validateAccessModes(spec.accessModes, `${path}.accessModes`, 'at least 1 access mode is required'),
    ...(size === undefined ? [field.required(sizePath)] : checkPositive(sizePath, size)),
    ...checkText(`${path}.storageClassName`, spec.storageClassName || undefined, dnsSubdomain),
    ...checkOneOf(`${path}.volumeMode`, spec.volumeMode, VOLUME_MODES),
    ...validateDataSource(spec.dataSource, `${path}.dataSource`),
    ...validateDataSource(spec.dataSourceRef, `${path}.dataSourceRef`),
    ...checkText(`${path}.dataSourceRef.namespace`, spec.dataSourceRef?.namespace || undefined, dnsLabel),
    ...validateAgreement(spec, path),
    ...checkText(
      `${path}.volumeAttributesClassName`,
      spec.volumeAttributesClassName || undefined,
      dnsSubdomain,
    ),
  ];
}

export function claimSpecWarnings(spec: Spec | undefined, path: string): string[] {
  return (['requests', 'limits'] as const).flatMap((list) =>
    fractionWarnings(`${path}.resources.${list}[storage]`, spec?.resources?.[list]?.storage),
  );
}
