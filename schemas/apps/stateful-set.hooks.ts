import { field, type Cells, type Context, type FieldError, type UpdateContext } from 'kindsmith/hooks';
import type { StatefulSet } from '../../generated/apps/v1/types.js';
import type {
  StatefulSetSpec,
  StatefulSetUpdateStrategy,
} from '../../generated/definitions/io.k8s.api.apps.v1/types.js';
import type { PodTemplateSpec } from '../../generated/definitions/io.k8s.api.core.v1/types.js';
import { dnsLabel } from '../../runtime/meta/names.js';
import { deepEqual } from '../../runtime/values/json.js';
import { checkEach, checkNonNegative, checkOneOf, checkText } from '../common/checks.js';
import { validateCollisions, validateCounts } from '../common/replica-counts.js';
import {
  defaultTemplate,
  isMalformed,
  templateWarnings,
  validateLastingTemplate,
  validateMatch,
  validateSelector,
  workloadCells,
} from '../common/workload.js';
import { claimSpecWarnings, defaultClaimSpec, validateClaimSpec } from '../core/volume-claim.js';

const FIXED = ['selector', 'volumeClaimTemplates', 'serviceName', 'podManagementPolicy'] as const;
const FIXED_RULE =
  "updates to statefulset spec for fields other than 'replicas', 'ordinals', 'template', 'updateStrategy', 'revisionHistoryLimit', 'persistentVolumeClaimRetentionPolicy' and 'minReadySeconds' are forbidden";

export function defaults({ spec }: StatefulSet): void {
  if (!spec) return;
  defaultTemplate(spec.template);
  // A client that names the type itself gets no `rollingUpdate` that it did not send.
  if (!spec.updateStrategy?.type)
    spec.updateStrategy = { type: 'RollingUpdate', rollingUpdate: {}, ...spec.updateStrategy };
  for (const claim of spec.volumeClaimTemplates ?? []) {
    Object.assign(claim, { apiVersion: 'v1', kind: 'PersistentVolumeClaim' });
    defaultClaimSpec(claim.spec);
    (claim.status ??= {}).phase ??= 'Pending';
  }
}

/** `maxUnavailable` is behind a feature gate that is off. */
export function prepareForCreate({ spec }: StatefulSet): void {
  delete spec?.updateStrategy?.rollingUpdate?.maxUnavailable;
}

export function prepareForUpdate(set: StatefulSet): void {
  prepareForCreate(set);
}

/** The template as its Pods will have it: with a volume for each claim, and a host name of the controller's choosing. */
function effectiveTemplate({ template, volumeClaimTemplates = [] }: StatefulSetSpec): PodTemplateSpec {
  if (!template.spec) return template;
  const claimed = new Set(volumeClaimTemplates.map(({ metadata }) => metadata?.name ?? ''));
  const volumes = [
    ...[...claimed].map((name) => ({ name, persistentVolumeClaim: { claimName: name } })),
    ...(template.spec.volumes ?? []).filter(({ name }) => !claimed.has(name)),
  ];
  return { ...template, spec: { ...template.spec, volumes, hostname: undefined, subdomain: undefined } };
}

function validatePods(spec: StatefulSetSpec, context: Context): FieldError[] {
  const { selector } = spec;
  const errors = selector ? validateSelector(selector, 'statefulset') : [field.required('spec.selector')];
  return isMalformed(selector)
    ? [...errors, field.invalid('spec.selector', selector, '')]
    : [
        ...errors,
        ...validateMatch(spec),
        ...validateLastingTemplate(effectiveTemplate(spec), 'StatefulSet', context),
      ];
}

function validateStrategy(strategy: StatefulSetUpdateStrategy = {}): FieldError[] {
  const { type, rollingUpdate } = strategy;
  const path = 'spec.updateStrategy.rollingUpdate';
  if (type === 'RollingUpdate') return checkNonNegative(`${path}.partition`, rollingUpdate?.partition);
  if (type !== 'OnDelete')
    return [field.invalid('spec.updateStrategy', strategy, "must be 'RollingUpdate' or 'OnDelete'")];
  return rollingUpdate
    ? [field.invalid(path, rollingUpdate, "only allowed for updateStrategy 'RollingUpdate'")]
    : [];
}

const managementPolicy = (policy: string) =>
  ['OrderedReady', 'Parallel'].includes(policy) ? [] : ["must be 'OrderedReady' or 'Parallel'"];

export function validate({ spec }: StatefulSet, context: Context): FieldError[] {
  if (!spec) return [];
  return [
    ...checkText('spec.podManagementPolicy', spec.podManagementPolicy, managementPolicy),
    ...validateStrategy(spec.updateStrategy),
    ...Object.entries(spec.persistentVolumeClaimRetentionPolicy ?? {}).flatMap(([when, policy]) =>
      checkOneOf(`spec.persistentVolumeClaimRetentionPolicy.${when}`, policy, ['Retain', 'Delete']),
    ),
    ...checkEach('spec.volumeClaimTemplates', spec.volumeClaimTemplates, (claim, path) =>
      validateClaimSpec(claim.spec, `${path}.spec`),
    ),
    ...checkText('spec.serviceName', spec.serviceName || undefined, dnsLabel),
    ...validatePods(spec, context),
  ];
}

export function validateUpdate({ spec }: StatefulSet, { old }: UpdateContext<StatefulSet>): FieldError[] {
  return FIXED.every((name) => deepEqual(spec?.[name], old.spec?.[name]))
    ? []
    : [field.forbidden('spec', FIXED_RULE)];
}

export function validateStatusUpdate(
  { status }: StatefulSet,
  { old }: UpdateContext<StatefulSet>,
): FieldError[] {
  return [
    ...validateCounts(status, ['currentReplicas', 'updatedReplicas'], 'status.readyReplicas'),
    ...validateCollisions(status, old.status),
  ];
}

export function warnings(set: StatefulSet, context: Context): string[] {
  const unlimited =
    'spec.revisionHistoryLimit: a negative value retains all historical revisions; a value >= 0 is recommended';
  const claims = set.spec?.volumeClaimTemplates ?? [];
  return [
    ...templateWarnings(set, context),
    ...claims.flatMap(({ spec }, index) => claimSpecWarnings(spec, `spec.volumeClaimTemplates[${index}]`)),
    ...((set.spec?.revisionHistoryLimit ?? 0) < 0 ? [unlimited] : []),
  ];
}

export function cells({ spec, status }: StatefulSet): Cells {
  return { Ready: `${status?.readyReplicas ?? 0}/${spec?.replicas}`, ...workloadCells(spec) };
}
