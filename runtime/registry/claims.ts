// Values that only one object of a resource may hold. Storage decides who gets one; this words its answer.
import { createHash } from 'node:crypto';
import * as field from '../errors/field.js';
import { conflict, invalid, type GroupResource } from '../errors/status-error.js';
import type { ApiObject } from '../meta/types.js';
import { ClaimHeld, type Content } from '../storage/storage.js';
import { isObject, type Awaitable, type Json } from '../values/json.js';
import type { Collection } from './collection.js';

const ATTEMPTS = 64;
const MAX_CLAIMS = 100_000;
const PLAIN = /^[ -~]{0,256}$/;

export type ClaimsHook = (stored: ApiObject) => Awaitable<readonly string[]>;

/** Text that might not do as a key goes by its hash. */
export function claimKey({ group, plural }: GroupResource, claim: string): string {
  const name = PLAIN.test(claim)
    ? `=${claim}`
    : `#${createHash('sha256').update(claim, 'utf16le').digest('hex')}`;
  return `/claims/${group || 'core'}/${plural}/${name}`;
}

export async function claimKeys(
  resource: GroupResource,
  hook: ClaimsHook,
  stored: ApiObject,
): Promise<string[]> {
  const claims = [...new Set(await hook(stored))];
  if (claims.some((claim) => typeof claim !== 'string'))
    throw new Error(`the claims hook of ${stored.kind} must return a list of strings`);
  if (claims.length > MAX_CLAIMS) {
    const errors = [field.tooMany('claims', claims.length, MAX_CLAIMS)];
    throw invalid({ ...resource, kind: stored.kind }, stored.metadata.name ?? '', errors);
  }
  return claims.map((claim) => claimKey(resource, claim));
}

/** For a dry run: throws what storage would. @internal */
export async function checkClaims(
  { storage }: Collection,
  key: string,
  { claims = [] }: Content,
): Promise<void> {
  for (const claim of claims) {
    const holder = await storage.holderOf(claim);
    if (holder !== undefined && holder !== key) throw new ClaimHeld(claim, holder);
  }
}

function pathOf(text: string, value: Json | undefined, path: string): string | undefined {
  if (value === text) return path.slice(1);
  if (!Array.isArray(value) && !isObject(value)) return undefined;
  for (const [name, member] of Object.entries(value)) {
    const found = pathOf(text, member, Array.isArray(value) ? `${path}[${name}]` : `${path}.${name}`);
    if (found) return found;
  }
  return undefined;
}

/** Does not name the holder, which the client may have no right to see. */
async function refusal({ kind, resource, versions, claims }: Collection, object: ApiObject, held: ClaimHeld) {
  const wanted = (await claims?.(await versions.convert(object, versions.stored))) ?? [];
  const claim = wanted.find((each) => claimKey(resource, each) === held.claim) ?? '';
  const { metadata, ...content } = object;
  const path = pathOf(claim, { ...content, metadata }, '') ?? 'claims';
  return invalid(kind, metadata.name ?? '', [field.duplicate(path, claim, `another ${kind.kind} holds it`)]);
}

/**
 * Runs a write again when a claim is held, so that its hooks can choose another. One that asks twice for
 * what the same object holds is refused. `written` gives the object of the latest attempt.
 */
export async function withClaims<T>(
  collection: Collection,
  attempt: () => Promise<T>,
  written: () => ApiObject | undefined,
): Promise<T> {
  let last: ClaimHeld | undefined;
  for (let count = 1; ; count++) {
    try {
      return await attempt();
    } catch (error) {
      const object = written();
      if (!(error instanceof ClaimHeld) || !object) throw error;
      if (error.claim === last?.claim && error.holder === last.holder)
        throw await refusal(collection, object, error);
      if (count === ATTEMPTS) {
        const why = `other objects took what it claimed ${ATTEMPTS} times over; please try again`;
        throw conflict(collection.resource, object.metadata.name ?? '', why);
      }
      last = error;
    }
  }
}
