import { field, type Cells, type FieldError } from 'kindsmith/hooks';
import type { CSIStorageCapacity } from '../../generated/storage.k8s.io/v1/types.js';
import { dnsSubdomain } from '../../runtime/meta/names.js';
import { checkText } from '../common/checks.js';
import { validateLabelSelector } from '../common/label-selector.js';
import { nodeLabelAdvice, nodeLabelWarnings } from '../core/node-selector.js';
import { signOf } from '../core/volumes/sizes.js';

export function validate({ nodeTopology, storageClassName, capacity }: CSIStorageCapacity): FieldError[] {
  return [
    ...validateLabelSelector(nodeTopology, 'nodeTopology'),
    ...checkText('storageClassName', storageClassName, dnsSubdomain),
    ...(signOf(capacity) < 0
      ? [field.invalid('capacity', capacity, 'must be greater than or equal to 0')]
      : []),
  ];
}

export function warnings({ nodeTopology }: CSIStorageCapacity): string[] {
  const { matchExpressions = [], matchLabels = {} } = nodeTopology ?? {};
  return [
    ...matchExpressions.flatMap(({ key }, index) =>
      nodeLabelWarnings(key, `nodeTopology.matchExpressions[${index}].key`),
    ),
    ...Object.keys(matchLabels)
      .filter(nodeLabelAdvice)
      .map((key) => `nodeTopology.matchLabels.${key}: ${nodeLabelAdvice(key)}`),
  ];
}

export function cells({ metadata }: CSIStorageCapacity): Cells {
  return { 'Created At': metadata.creationTimestamp ?? '' };
}
