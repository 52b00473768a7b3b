// A proxy that has authenticated the user itself names them in headers.
import type { IncomingMessage } from 'node:http';
import { unescape } from 'node:querystring';
import type { User } from '../../runtime/access.js';
import { cached } from '../../runtime/values/lazy.js';
import type { Link } from './chain.js';
import { certificateVerifier, type Authorities } from './client-certificate.js';

export interface FrontProxy {
  readonly authorities: Authorities;
  /** Common names. With none, any certificate from the authorities will do. */
  readonly allowedNames: readonly string[];
  readonly usernameHeaders: readonly string[];
  readonly uidHeaders: readonly string[];
  readonly groupHeaders: readonly string[];
  readonly extraPrefixes: readonly string[];
}

type Headers = Map<string, string[]>;

const lowered = (names: readonly string[]) => names.map((name) => name.toLowerCase());

/** Removes headers from every view that a request has of them, and gives their values as UTF-8. */
function takeHeaders(request: IncomingMessage, isWanted: (name: string) => boolean): Headers {
  const taken: Headers = new Map();
  if (!Object.keys(request.headers).some(isWanted)) return taken;
  // HTTP/1.1 makes these from the raw list on first use, which must come before that list changes.
  const { headers, headersDistinct, rawHeaders } = request;
  const all = rawHeaders.splice(0);
  for (let index = 0; index < all.length; index += 2) {
    const [name = '', value = ''] = all.slice(index, index + 2);
    if (!isWanted(name.toLowerCase())) rawHeaders.push(name, value);
    else cached(taken, name.toLowerCase(), (): string[] => []).push(Buffer.from(value, 'latin1').toString());
  }
  for (const name of taken.keys()) {
    delete headers[name];
    delete headersDistinct?.[name];
  }
  return taken;
}

function userIn(headers: Headers, proxy: FrontProxy): User | undefined {
  const valuesOf = (name: string) => headers.get(name.toLowerCase()) ?? [];
  const firstOf = (names: readonly string[]) => names.map((name) => valuesOf(name)[0]).find(Boolean);
  const [name, uid] = [firstOf(proxy.usernameHeaders), firstOf(proxy.uidHeaders)];
  if (!name) return undefined;
  const extra: Headers = new Map();
  for (const prefix of lowered(proxy.extraPrefixes)) {
    for (const [header, values] of headers) {
      if (header.startsWith(prefix))
        cached(extra, unescape(header.slice(prefix.length)), (): string[] => []).push(...values);
    }
  }
  return {
    name,
    ...(uid && { uid }),
    groups: proxy.groupHeaders.flatMap(valuesOf).filter(Boolean),
    ...(extra.size > 0 && { extra: Object.fromEntries(extra) }),
  };
}

/** Whoever sent the headers, nothing after this sees them. */
export function frontProxy(proxy: FrontProxy, now = Date.now): Link {
  const { authorities, allowedNames, usernameHeaders, uidHeaders, groupHeaders, extraPrefixes } = proxy;
  const verify = certificateVerifier(authorities, now);
  const names = new Set(lowered([...usernameHeaders, ...uidHeaders, ...groupHeaders]));
  const prefixes = ['x-remote-', ...lowered(extraPrefixes)];
  const isOfProxy = (name: string) => names.has(name) || prefixes.some((prefix) => name.startsWith(prefix));
  return async (request) => {
    const headers = takeHeaders(request, isOfProxy);
    const holder = await verify(request);
    if (typeof holder !== 'object') return holder;
    if (allowedNames.length > 0 && !allowedNames.includes(holder.commonName)) return 'refused';
    return userIn(headers, proxy);
  };
}
