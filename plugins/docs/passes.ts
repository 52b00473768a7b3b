// What a browser holds in place of the administrator's token. Each is signed with it, and none reveals it.
import { createHmac, timingSafeEqual } from 'node:crypto';

/** A `link` is exchanged once for the other two. A `session` calls the API, and a `reader` only opens pages. */
type Purpose = 'link' | 'session' | 'reader';

export const PASS_LIFETIME_MS = 12 * 60 * 60 * 1000;

export function issuePass(token: string, purpose: Purpose, time: number): string {
  const claim = `${purpose}.${time}`;
  return `${claim}.${createHmac('sha256', token).update(claim).digest('base64url')}`;
}

/** When a pass was issued, if it is genuine and still good. */
export function checkPass(token: string, purpose: Purpose, pass: string, now: number): number | undefined {
  if (!pass.startsWith(`${purpose}.`)) return undefined;
  const time = Number(pass.split('.')[1]);
  const [actual, expected] = [Buffer.from(pass), Buffer.from(issuePass(token, purpose, time))];
  const isGenuine = actual.length === expected.length && timingSafeEqual(actual, expected);
  return isGenuine && now - time < PASS_LIFETIME_MS ? time : undefined;
}
