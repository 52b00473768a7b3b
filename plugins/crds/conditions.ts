import {
  APPROVAL_ANNOTATION,
  approvalOf,
  isTrue,
  isUsableBundle,
  type Condition,
} from '../../runtime/model/crd-conventions.js';
import { quote } from '../../runtime/values/quote.js';
import type { Entry } from './catalog.js';

const condition = (type: string, holds: boolean, reason: string, message: string): Condition => ({
  type,
  status: holds ? 'True' : 'False',
  reason,
  message,
});

function approvalCondition({ crd: { metadata, spec } }: Entry): Condition[] {
  const type = 'KubernetesAPIApprovalPolicyConformant';
  const text = metadata.annotations?.[APPROVAL_ANNOTATION] ?? '';
  const approval = approvalOf(spec.group, metadata);
  if (!approval) return [];
  return approval === 'approved'
    ? [condition(type, true, 'ApprovedAnnotation', `approved in ${text}`)]
    : [condition(type, false, 'UnapprovedAnnotation', `not approved: ${quote(text)}`)];
}

/** A kind is served while its webhook still lacks a usable `caBundle`, but not called established. */
function establishedCondition({ established, crd: { spec, status } }: Entry): Condition {
  const type = 'Established';
  if (!established) return condition(type, false, 'NotAccepted', 'not all names are accepted');
  return isTrue(status?.conditions, type) || isUsableBundle(spec.conversion?.webhook?.clientConfig?.caBundle)
    ? condition(type, true, 'InitialNamesAccepted', 'the initial names have been accepted')
    : condition(type, false, 'InvalidCABundle', 'The conversion webhook CABundle is invalid');
}

/** The conditions that follow from a CRD and its names. */
export function conditionsOf(entry: Entry): Condition[] {
  const { conflict } = entry;
  return [
    conflict
      ? condition('NamesAccepted', false, conflict.reason, conflict.message)
      : condition('NamesAccepted', true, 'NoConflicts', 'no conflicts found'),
    establishedCondition(entry),
    ...approvalCondition(entry),
  ];
}

/** The stages of a deletion. Those that are false let the CRD go. */
export const TERMINATING = {
  inProgress: condition(
    'Terminating',
    true,
    'InstanceDeletionInProgress',
    'CustomResource deletion is in progress',
  ),
  failed: (why: string) =>
    condition('Terminating', true, 'InstanceDeletionFailed', `could not issue all deletes: ${why}`),
  completed: condition('Terminating', false, 'InstanceDeletionCompleted', 'removed all instances'),
  shadowed: condition(
    'Terminating',
    false,
    'OverlappingBuiltInResource',
    'the objects belong to a built-in or generated kind, and are kept',
  ),
  unserved: condition(
    'Terminating',
    false,
    'NeverEstablished',
    'the kind is not established, so no object is deleted',
  ),
};
