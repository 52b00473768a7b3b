import { setImmediate as nextTurn } from 'node:timers/promises';
import type { ObjectList } from '../registry/rest.js';
import type { ServedObject } from '../registry/served-object.js';

const BYTES_AT_A_STRETCH = 64 * 1024;

/**
 * A slice of a list is quick to copy, but too much to parse and print again while other requests wait.
 * This cuts the slices into groups that are not empty, and lets others in between them.
 */
export async function* inStretches(slices: ObjectList['slices']): AsyncGenerator<readonly ServedObject[]> {
  for await (const objects of slices) {
    let start = 0;
    let bytes = 0;
    for (const [index, { size }] of objects.entries()) {
      if ((bytes += size) < BYTES_AT_A_STRETCH && index < objects.length - 1) continue;
      if (start > 0) await nextTurn();
      yield objects.slice(start, index + 1);
      start = index + 1;
      bytes = 0;
    }
  }
}
