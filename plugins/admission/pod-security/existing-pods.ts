import type { Pod } from '../../../generated/core/v1/types.js';
import { quote } from '../../../runtime/values/quote.js';
import type { Storage } from '../../../runtime/storage/storage.js';
import { slicesOf, storedObject } from '../../stored/objects.js';
import type { Configuration } from './configuration.js';
import { nameOf, type Standard } from './policy.js';
import { violationsOf } from './standards.js';

const MAX_CHECKED = 3000;

function podsNamed([first, ...others]: readonly string[]): string {
  if (others.length === 0) return `${first}`;
  return `${first} (and ${others.length} other ${others.length === 1 ? 'pod' : 'pods'})`;
}

/** What to tell someone who is about to enforce a standard. Pods that fail alike share a line. */
export async function warningsOfPods(
  storage: Storage,
  { exemptions }: Configuration,
  namespace: string,
  standard: Standard,
): Promise<string[]> {
  const byReasons = new Map<string, string[]>();
  let count = 0;
  for await (const records of slicesOf(storage, `/registry/core/pods/${namespace}/`)) {
    for (const record of records) {
      if (++count > MAX_CHECKED) continue;
      const pod = storedObject<Pod>(record);
      if (exemptions.runtimeClasses.has(pod.spec?.runtimeClassName)) continue;
      const reasons = violationsOf(pod, standard)
        .map(({ reason }) => reason)
        .join(', ');
      if (!reasons) continue;
      const names = byReasons.get(reasons) ?? [];
      names.push(pod.metadata.name ?? '');
      byReasons.set(reasons, names);
    }
  }
  const lines = [...byReasons].map(([reasons, names]) => `${podsNamed(names)}: ${reasons}`).sort();
  if (lines.length > 0)
    lines.unshift(
      `existing pods in namespace ${quote(namespace)} violate the new PodSecurity enforce level ${quote(nameOf(standard))}`,
    );
  if (count > MAX_CHECKED)
    lines.unshift(
      `new PodSecurity enforce level only checked against the first ${MAX_CHECKED} of ${count} existing pods`,
    );
  return lines;
}
