// The move from client-side apply, which keeps what it applied in an annotation.
import { parseJson, printSortedJson } from '../codecs/json.js';
import type { ApiObject } from '../meta/types.js';
import { isObject, type Json, type JsonObject } from '../values/json.js';
import { faultsOf } from './check.js';
import { appliedFields, compare } from './compare.js';
import type { Conflict } from './conflicts.js';
import { difference, union } from './field-set.js';
import type { Shape } from './shape.js';

/** The one manager that inherits from client-side apply. */
export const KUBECTL = 'kubectl';

const LAST_APPLIED = 'kubectl.kubernetes.io/last-applied-configuration';
const MAX_ANNOTATION_BYTES = 256 * 1024;

function lastAppliedOf({ metadata }: ApiObject): Json {
  try {
    return parseJson(metadata.annotations?.[LAST_APPLIED] ?? 'null');
  } catch {
    // Anyone can write anything there.
    return null;
  }
}

/** Leaves out the fields that still hold what client-side apply gave them. */
export function exceptLastApplied(shape: Shape, live: ApiObject, conflicts: Conflict[]): Conflict[] {
  const last = lastAppliedOf(live);
  if (!isObject(last) || last.apiVersion !== live.apiVersion || faultsOf(shape, last)) return conflicts;
  const { changed, removed } = compare(shape, { ...last, metadata: last.metadata ?? {} }, live);
  const inherited = difference(appliedFields(shape, last), union(changed, removed));
  return conflicts.flatMap(({ owner, fields: all }) => {
    const fields = difference(all, inherited);
    return fields ? [{ owner, fields }] : [];
  });
}

/** JSON as kubectl prints it, so that it finds nothing to change. */
function printAsKubectl(value: JsonObject): string {
  const escape = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${printSortedJson(value).replace(/[<>&\u2028\u2029]/g, escape)}\n`;
}

/** Keeps the annotation current where there is one, so that a user can go back. It goes if it does not fit. */
export function refreshLastApplied({ metadata }: ApiObject, applied: JsonObject): void {
  const { [LAST_APPLIED]: last, ...others } = metadata.annotations ?? {};
  if (!last) return;
  const sent = isObject(applied.metadata) ? applied.metadata : {};
  const recorded = isObject(sent.annotations)
    ? { ...applied, metadata: { ...sent, annotations: { ...sent.annotations, [LAST_APPLIED]: undefined } } }
    : applied;
  const annotations = { ...others, [LAST_APPLIED]: printAsKubectl(recorded) };
  const size = Buffer.byteLength(Object.entries(annotations).flat().join(''));
  metadata.annotations = size > MAX_ANNOTATION_BYTES ? others : annotations;
}
