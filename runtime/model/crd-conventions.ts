// What the strategy of the CRD kind and its controller must agree on.
import { X509Certificate } from 'node:crypto';
import { timestamp, type ObjectMeta } from '../meta/types.js';

/** Holds a deleted CRD until its objects are gone. */
export const CLEANUP_FINALIZER = 'customresourcecleanup.apiextensions.k8s.io';

export const APPROVAL_ANNOTATION = 'api-approved.kubernetes.io';

type Approval = 'approved' | 'unapproved' | 'missing' | 'invalid';

/** Nothing for a group outside Kubernetes' own domains, which needs no approval. */
export function approvalOf(group: string, { annotations }: ObjectMeta): Approval | undefined {
  if (!/(^|\.)(k8s|kubernetes)\.io$/.test(group)) return undefined;
  const text = annotations?.[APPROVAL_ANNOTATION];
  if (!text) return 'missing';
  if (text.startsWith('unapproved')) return 'unapproved';
  return URL.canParse(text) && new URL(text).host ? 'approved' : 'invalid';
}

/** Whether a webhook's `caBundle` holds a certificate, or is absent. */
export function isUsableBundle(caBundle: string | undefined): boolean {
  try {
    return !caBundle || Boolean(new X509Certificate(Buffer.from(caBundle, 'base64').toString()));
  } catch {
    return false;
  }
}

export type Condition = {
  type: string;
  status: string;
  reason?: string;
  message?: string;
  lastTransitionTime?: string;
};

type Conditions = readonly Condition[] | null | undefined;

export const isTrue = (conditions: Conditions, wanted: string): boolean =>
  conditions?.some(({ type, status }) => type === wanted && status === 'True') ?? false;

/** Replaces or adds a condition, whose time moves only with its status. */
export function withCondition(conditions: Conditions, condition: Condition, now: number): Condition[] {
  const all = conditions ?? [];
  const former = all.find(({ type }) => type === condition.type);
  const since = former?.status === condition.status ? former.lastTransitionTime : undefined;
  const stamped = { ...condition, lastTransitionTime: since ?? timestamp(now) };
  return former ? all.map((each) => (each === former ? stamped : each)) : [...all, stamped];
}
