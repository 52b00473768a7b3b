// Assigning a pod to a node.
import { field, StatusError, type ActionContext } from 'kindsmith/hooks';
import type { Pod, PodBindingRequest } from '../../../generated/core/v1/types.js';
import { summarize } from '../../../runtime/errors/field.js';
import { conflict } from '../../../runtime/errors/status-error.js';
import { quote } from '../../../runtime/values/quote.js';
import { setCondition } from './conditions.js';

const PRECONDITIONS = [
  ['uid', 'UID'],
  ['resourceVersion', 'ResourceVersion'],
] as const;

/** Kubernetes answers a bad target with a bare 500, and not a 422. */
export function checkTarget({ kind = 'Node', name }: PodBindingRequest['target']): void {
  const errors = kind === 'Node' ? [] : [field.notSupported('target.kind', kind, ['Node', '<empty>'])];
  if (!name) errors.push(field.required('target.name'));
  if (errors.length > 0) throw new StatusError('', summarize(errors), undefined, { code: 500 });
}

function checkPreconditions({ metadata }: Pod, wanted: Pod['metadata']): void {
  const { name = '', namespace } = metadata;
  for (const [key, what] of PRECONDITIONS) {
    if (!wanted[key] || wanted[key] === metadata[key]) continue;
    const why =
      `StorageError: invalid object, Code: 4, Key: /pods/${namespace}/${name}, ResourceVersion: 0, AdditionalErrorMsg: ` +
      `Precondition failed: ${what} in precondition: ${wanted[key]}, ${what} in object meta: ${metadata[key]}`;
    throw conflict({ group: '', plural: 'pods' }, name, why);
  }
}

function obstacleOf({ metadata, spec }: Pod): string | undefined {
  if (metadata.deletionTimestamp) return 'is being deleted, cannot be assigned to a host';
  if (spec?.nodeName) return `is already assigned to node ${quote(spec.nodeName)}`;
  return spec?.schedulingGates ? 'has non-empty .spec.schedulingGates' : undefined;
}

export async function binding(
  _: Pod,
  { name, request, update, now }: ActionContext<Pod, PodBindingRequest>,
): Promise<void> {
  const { target, metadata = {} } = request;
  checkTarget(target);
  await update((pod) => {
    checkPreconditions(pod, metadata);
    const obstacle = obstacleOf(pod);
    if (obstacle) throw conflict({ group: '', plural: 'pods/binding' }, name, `pod ${name} ${obstacle}`);
    if (pod.spec) pod.spec.nodeName = target.name;
    for (const key of ['annotations', 'labels'] as const)
      pod.metadata[key] = { ...pod.metadata[key], ...metadata[key] };
    delete pod.status?.nominatedNodeName;
    setCondition(pod, { type: 'PodScheduled', status: 'True' }, now());
  });
}
