import type { IncomingMessage } from 'node:http';
import type { User } from '../access.js';
import { badRequest } from '../errors/status-error.js';
import { cached } from '../values/lazy.js';

const PREFIX = 'impersonate-';
const EXTRA = 'impersonate-extra-';

function unescaped(key: string): string {
  try {
    return decodeURIComponent(key);
  } catch {
    return key;
  }
}

/** Reads the raw headers, since the parsed ones join repeats with commas, which a name may also hold. */
function takeHeaders({ headers, rawHeaders }: IncomingMessage): Map<string, string[]> {
  const taken = new Map<string, string[]>();
  const kept: string[] = [];
  for (let index = 0; index < rawHeaders.length; index += 2) {
    const [name = '', value = ''] = rawHeaders.slice(index, index + 2);
    const lower = name.toLowerCase();
    if (lower.startsWith(PREFIX)) {
      cached(taken, lower, (): string[] => []).push(Buffer.from(value, 'latin1').toString());
      delete headers[lower];
    } else kept.push(name, value);
  }
  rawHeaders.splice(0, rawHeaders.length, ...kept);
  return taken;
}

/** The user that a request asks to act as. The headers that say so are removed, so that no proxy passes them on. */
export function takeWantedUser(request: IncomingMessage): User | undefined {
  if (!Object.keys(request.headers).some((name) => name.startsWith(PREFIX))) return undefined;
  const headers = takeHeaders(request);
  const name = headers.get('impersonate-user')?.[0];
  const uid = headers.get('impersonate-uid')?.[0];
  const groups = headers.get('impersonate-group') ?? [];
  const extra = new Map<string, string[]>();
  for (const [header, values] of headers) {
    if (!header.startsWith(EXTRA)) continue;
    cached(extra, unescaped(header.slice(EXTRA.length)), (): string[] => []).push(...values);
  }
  if (name)
    return { name, groups, ...(uid && { uid }), ...(extra.size > 0 && { extra: Object.fromEntries(extra) }) };
  if (!uid && groups.length === 0 && extra.size === 0) return undefined;
  throw badRequest('requested a uid, groups or extras without impersonating a user name');
}
