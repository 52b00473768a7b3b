// The two ways in which a request carries a token.
import { isUtf8 } from 'node:buffer';
import type { TokenAuthenticator } from '../../runtime/access.js';
import { BEARER_PROTOCOL } from '../../runtime/http/forward-headers.js';
import type { Link } from './chain.js';
import type { TokenVerdict } from './tokens.js';

const userOf = (verdict: TokenVerdict) => (verdict && 'user' in verdict ? verdict.user : 'refused');

export function bearerHeader(authenticate: TokenAuthenticator): Link {
  return async ({ headers }) => {
    const token = /^bearer ([^ ]+)/i.exec(headers.authorization ?? '')?.[1];
    return token === undefined ? undefined : userOf(await authenticate(token, []));
  };
}

export function bearerProtocol(authenticate: TokenAuthenticator): Link {
  return async ({ headers }) => {
    if (headers.upgrade?.toLowerCase() !== 'websocket' || !/\bupgrade\b/i.test(headers.connection ?? ''))
      return undefined;
    const offered = (headers['sec-websocket-protocol'] ?? '').split(',').map((item) => item.trim());
    const [bearer, another] = offered.filter((protocol) => protocol.startsWith(BEARER_PROTOCOL));
    if (bearer === undefined) return undefined;
    const encoded = bearer.slice(BEARER_PROTOCOL.length);
    const token = Buffer.from(encoded, 'base64url');
    // The answer must name one of the offered protocols, and that cannot be the token.
    const others = offered.filter((protocol) => protocol && protocol !== bearer);
    if (another || others.length === 0 || !/^[\w-]+$/.test(encoded) || !isUtf8(token)) return 'refused';
    headers['sec-websocket-protocol'] = others.join(', ');
    return userOf(await authenticate(token.toString(), []));
  };
}
