// How the counts in the status of a workload bound each other.
import { field, type Cells, type FieldError } from 'kindsmith/hooks';

type Part =
  'updatedReplicas' | 'currentReplicas' | 'fullyLabeledReplicas' | 'readyReplicas' | 'availableReplicas';
type Counts = { [Name in Part | 'replicas' | 'collisionCount']?: number };

/** `own` are the kind's further parts of `replicas`. `ready` is what the error calls the count of ready replicas. */
export function validateCounts(
  status: Counts = {},
  own: readonly Part[],
  ready = 'readyReplicas',
): FieldError[] {
  const atMost = (name: keyof Counts, most: number | undefined, what: string) => {
    const count = status[name] ?? 0;
    return count > (most ?? 0)
      ? [field.invalid(`status.${name}`, count, `cannot be greater than ${what}`)]
      : [];
  };
  return [
    ...[...own, 'readyReplicas' as const, 'availableReplicas' as const].flatMap((name) =>
      atMost(name, status.replicas, 'status.replicas'),
    ),
    ...atMost('availableReplicas', status.readyReplicas, ready),
  ];
}

export function validateCollisions({ collisionCount }: Counts = {}, old: Counts = {}): FieldError[] {
  if (old.collisionCount === undefined || (collisionCount ?? -1) >= old.collisionCount) return [];
  return [field.invalid('status.collisionCount', collisionCount ?? 0, 'cannot be decremented')];
}

export function countCells({ replicas = 0, readyReplicas = 0 }: Counts = {}): Cells {
  return { Current: replicas, Ready: readyReplicas };
}
