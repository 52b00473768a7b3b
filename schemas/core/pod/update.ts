// The few things that an update may change in a pod's spec.
import { field, type FieldError } from 'kindsmith/hooks';
import type {
  NodeSelectorTerm,
  PodSpec,
  Toleration,
} from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import { deepEqual, getOwn, type Json } from '../../../runtime/values/json.js';
import { quote } from '../../../runtime/values/quote.js';
import { checkBetween, checkEach } from '../../common/checks.js';

const FROZEN =
  'pod updates may not change fields other than `spec.containers[*].image`,`spec.initContainers[*].image`,`spec.activeDeadlineSeconds`,`spec.tolerations` (only additions to existing tolerations),`spec.terminationGracePeriodSeconds` (allow it to be set to 1 if it was previously negative)';
const TERMS = 'spec.affinity.nodeAffinity.requiredDuringSchedulingIgnoredDuringExecution.nodeSelectorTerms';
const MAX_INT32 = 2 ** 31 - 1;

export const CONTAINER_LISTS = ['containers', 'initContainers'] as const;

function validateDeadline(
  { activeDeadlineSeconds: now }: PodSpec,
  { activeDeadlineSeconds: before }: PodSpec,
) {
  const path = 'spec.activeDeadlineSeconds';
  const errors = checkBetween(path, now, 0, MAX_INT32);
  if (errors.length > 0 || before === undefined) return errors;
  if (now === undefined)
    return [field.invalid(path, null, 'must not update from a positive integer to nil value')];
  return now > before ? [field.invalid(path, now, 'must be less than or equal to previous value')] : [];
}

function validateTolerations({ tolerations = [] }: PodSpec, old: PodSpec): FieldError[] {
  const identify = ({ key, operator, value, effect }: Toleration) =>
    JSON.stringify([key, operator, value, effect]);
  const present = new Set(tolerations.map(identify));
  return (old.tolerations ?? []).every((toleration) => present.has(identify(toleration)))
    ? []
    : [
        field.forbidden(
          'spec.tolerations',
          'existing toleration can not be modified except its tolerationSeconds',
        ),
      ];
}

function validateGates({ schedulingGates }: PodSpec, old: PodSpec): FieldError[] {
  const known = new Set(old.schedulingGates?.map(({ name }) => name));
  return checkEach('spec.schedulingGates', schedulingGates, ({ name }, at) =>
    known.has(name)
      ? []
      : [field.forbidden(`${at}.name`, `only deletion is allowed, but found new scheduling gate '${name}'`)],
  );
}

const termsOf = ({ affinity }: PodSpec) =>
  affinity?.nodeAffinity?.requiredDuringSchedulingIgnoredDuringExecution?.nodeSelectorTerms;

function extendsTerm(term: NodeSelectorTerm, old: NodeSelectorTerm | undefined): boolean {
  const startsWith = (list: Json[] = [], start: Json[] = []) => deepEqual(list.slice(0, start.length), start);
  return (
    startsWith(term.matchExpressions, old?.matchExpressions) && startsWith(term.matchFields, old?.matchFields)
  );
}

/** While a pod is gated, the nodes that it may run on can become fewer. */
function validateNarrowing(spec: PodSpec, old: PodSpec): FieldError[] {
  const errors: FieldError[] = [];
  if (
    Object.entries(old.nodeSelector ?? {}).some(
      ([key, value]) => getOwn(spec.nodeSelector ?? {}, key) !== value,
    )
  ) {
    const why = 'only additions to spec.nodeSelector are allowed (no mutations or deletions)';
    errors.push(field.invalid('spec.nodeSelector', spec.nodeSelector ?? null, why));
  }
  const [terms, before] = [termsOf(spec), termsOf(old)];
  if (!before?.length) return errors;
  if (terms?.length !== before.length) {
    const why = 'no additions/deletions to non-empty NodeSelectorTerms list are allowed';
    return [...errors, field.invalid(TERMS, terms ?? null, why)];
  }
  return errors.concat(
    checkEach(TERMS, terms, (term, at, index) =>
      extendsTerm(term, before[index])
        ? []
        : [field.invalid(at, term, 'only additions are allowed (no mutations or deletions)')],
    ),
  );
}

function frozenPartOf(spec: PodSpec) {
  const [containers, initContainers] = CONTAINER_LISTS.map((list) =>
    spec[list]?.map((container) => ({ ...container, image: undefined })),
  );
  return {
    ...spec,
    containers,
    initContainers,
    activeDeadlineSeconds: undefined,
    tolerations: undefined,
    schedulingGates: undefined,
  };
}

/** The spec with its choice of nodes put back as it was. */
function withOldPlacement(spec: PodSpec, old: PodSpec): PodSpec {
  const undone = { ...spec.affinity, nodeAffinity: old.affinity?.nodeAffinity };
  const changed = !deepEqual(spec.affinity?.nodeAffinity, undone.nodeAffinity);
  const affinity = !old.affinity && deepEqual(undone, {}) ? undefined : undone;
  return { ...spec, nodeSelector: old.nodeSelector, affinity: changed ? affinity : spec.affinity };
}

export function validateSpecUpdate(spec: PodSpec, old: PodSpec): FieldError[] {
  const resized = CONTAINER_LISTS.find((list) => (spec[list]?.length ?? 0) !== (old[list]?.length ?? 0));
  if (resized) return [field.forbidden(`spec.${resized}`, 'pod updates may not add or remove containers')];
  const gated = Boolean(old.schedulingGates?.length);
  const kept = deepEqual(frozenPartOf(gated ? withOldPlacement(spec, old) : spec), frozenPartOf(old));
  return [
    ...validateDeadline(spec, old),
    ...validateTolerations(spec, old),
    ...validateGates(spec, old),
    ...(gated ? validateNarrowing(spec, old) : []),
    ...(kept ? [] : [field.forbidden('spec', FROZEN)]),
  ];
}

/** Ephemeral containers can only be added. */
export function validateEphemeralKept({ ephemeralContainers = [] }: PodSpec, old: PodSpec): FieldError[] {
  const byName = new Map(ephemeralContainers.map((container) => [container.name, container]));
  return (old.ephemeralContainers ?? []).flatMap((before) => {
    const now = byName.get(before.name);
    const why = `existing ephemeral containers ${quote(before.name)} may not be ${now ? 'changed' : 'removed'}\n`;
    return deepEqual(now, before) ? [] : [field.forbidden('spec.ephemeralContainers', why)];
  });
}
