// How Kubernetes' own tables spell common values.
import type { CellsContext } from 'kindsmith/hooks';
import { formatAge } from '../../runtime/tables/age.js';

export const orNone = (text: string | undefined): string => text || '<none>';

export function ageOf(time: string | null | undefined, { now }: CellsContext): string {
  return time ? formatAge(now() - Date.parse(time)) : '<unknown>';
}

/** `a=1,b=2`, in order of key. */
export function labelsCell(labels: Record<string, string> = {}): string {
  return orNone(
    Object.keys(labels)
      .sort()
      .map((key) => `${key}=${labels[key]}`)
      .join(','),
  );
}
