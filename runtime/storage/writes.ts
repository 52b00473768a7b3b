// What every back end makes of a write before it commits it.
import { isStorable, MAX_KEY_BYTES } from './keys.js';
import type { Content } from './storage.js';
import type { Append } from './tables.js';

const MAX_FINGERPRINT_LENGTH = 255;
/** More than any Go duration. */
const MAX_TTL = 1e10;

/** What a back end could not hold is refused here, so that it cannot fail a batch of others' writes. */
export function checkWrite(key: string, content: Content | undefined): void {
  if (!isStorable(key) || content?.claims?.some((claim) => !isStorable(claim))) {
    throw new RangeError(`a claim or a key must be 1 to ${MAX_KEY_BYTES} bytes of UTF-8, without NUL`);
  }
  if (content && content.fingerprint.length > MAX_FINGERPRINT_LENGTH) {
    throw new RangeError(`a fingerprint must be at most ${MAX_FINGERPRINT_LENGTH} characters`);
  }
  const ttl = content?.ttl;
  if (ttl !== undefined && !(Number.isInteger(ttl) && ttl >= 1 && ttl <= MAX_TTL)) {
    throw new RangeError(`a time to live must be 1 to ${MAX_TTL} whole seconds`);
  }
}

export function claimsMoved(previous: Content | undefined, content: Content | undefined): Append['claims'] {
  if (!previous?.claims && !content?.claims) return undefined;
  const [before, after] = [new Set(previous?.claims), new Set(content?.claims)];
  return {
    taken: [...after].filter((claim) => !before.has(claim)),
    released: [...before].filter((claim) => !after.has(claim)),
  };
}
