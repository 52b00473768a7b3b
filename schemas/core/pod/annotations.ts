// The annotations that bind a pod for its whole life.
import { field, type FieldError } from 'kindsmith/hooks';
import type { Pod } from '../../../generated/core/v1/types.js';
import { MIRROR } from '../pod-spec/annotations.js';
import { APPARMOR_PREFIX } from './creation.js';

/** Whether the pod only reflects one that a kubelet runs from a file. */
export const isMirror = ({ metadata }: Pod): boolean => metadata.annotations?.[MIRROR] !== undefined;

function nameOfFixed(key: string): string | undefined {
  if (key === MIRROR) return 'mirror pod annotation';
  return key.startsWith(APPARMOR_PREFIX) ? 'AppArmor annotations' : undefined;
}

export function validateAnnotationsUpdate(pod: Pod, old: Pod): FieldError[] {
  const [now, before] = [pod.metadata.annotations ?? {}, old.metadata.annotations ?? {}];
  return Object.keys({ ...before, ...now }).flatMap((key) => {
    const what = nameOfFixed(key);
    if (!what || now[key] === before[key]) return [];
    const change = before[key] === undefined ? 'add' : 'remove or update';
    return [field.forbidden(`metadata.annotations[${key}]`, `may not ${change} ${what}`)];
  });
}
