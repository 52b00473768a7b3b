// A subresource that passes requests on to an address which its hook chooses.
import { request as httpRequest } from 'node:http';
import { connect, isIP } from 'node:net';
import { posix } from 'node:path';
import type { Duplex } from 'node:stream';
import { connect as connectTls } from 'node:tls';
import { badRequest } from '../errors/status-error.js';
import type { Exchange } from '../http/exchange.js';
import { foreignCookies } from '../http/forward-headers.js';
import { answerOf, authorityOf, escapePath, forward, type Answer, type Outgoing } from '../http/forward.js';
import type { RequestInfo } from '../http/request-info.js';
import { isUpgrade } from '../http/upgrade.js';
import type { ApiObject, Resource } from '../meta/types.js';
import type { Connecter, WriteRequest } from '../registry/rest.js';
import type { Dial } from '../http/dial.js';
import { quote } from '../values/quote.js';
import type { ProxyContext, ProxyTarget, StreamHooks } from './hooks.js';
import { reviseReply } from './proxy-reply.js';
import { decodeQuery } from './query.js';
import type { Lifetime } from './wire.js';

/** Reads `NAME`, `NAME:PORT` or `SCHEME:NAME:PORT`. */
function splitName(id: string, kind: string): Pick<ProxyContext, 'scheme' | 'name' | 'port'> {
  const parts = id.split(':');
  const [scheme, name, port = ''] = parts.length < 3 ? ['', ...parts] : parts;
  if (parts.length > 3 || !name || (scheme !== '' && scheme !== 'http' && scheme !== 'https'))
    throw badRequest(`invalid ${kind.toLowerCase()} request ${quote(id)}`);
  return { scheme, name, port };
}

/** Resolves dot segments, of which none can lead above the root. */
const rooted = (path: string) => posix.normalize(`/${path}`);

/** The escaped path up to the subresource, and what follows it. */
function splitPath({ path, target }: RequestInfo): { prefix: string; rest: string } {
  const segments = path.split('/');
  const length = (target?.group ? 4 : 3) + (target?.namespace ? 2 : 0) + 3;
  return {
    prefix: escapePath(segments.slice(0, length).join('/')),
    rest: segments.length > length ? rooted(segments.slice(length).join('/')) : '',
  };
}

function open({ scheme, host, port, tls = {} }: ProxyTarget, dial: Dial): Duplex {
  const socket = dial({ host, port });
  if (scheme === 'http') return socket;
  const { ca, insecure, cert, key, servername = isIP(host) ? undefined : host } = tls;
  const trust = { ca, allowPartialTrustChain: Boolean(ca), rejectUnauthorized: !insecure };
  try {
    return connectTls({ socket, host, servername, cert, key, ...trust });
  } catch (error) {
    socket.on('error', () => {}).destroy();
    throw error;
  }
}

/** Each request has a connection of its own, since an address may pass to another object at any time. */
function sendTo(target: ProxyTarget, dial: Dial, { body, ...options }: Outgoing): Promise<Answer> {
  return answerOf(httpRequest({ ...options, createConnection: () => open(target, dial) }), body);
}

const dialDirectly: Dial = ({ host, port }) => connect({ host, port, noDelay: true });

export async function serveProxy(
  ctx: Exchange,
  endpoint: Connecter,
  run: StreamHooks<Resource, ApiObject>['proxy'],
  request: WriteRequest,
  { signal, idleTimeout }: Lifetime,
): Promise<void> {
  const { info } = ctx.state;
  const { scheme, name, port } = splitName(request.name, endpoint.objectKind.kind);
  const { prefix, rest } = splitPath(info);
  const query = new URLSearchParams(info.query);
  query.set('path', rest);
  const options = decodeQuery(endpoint.kind, query);
  const { object, context } = await endpoint.connect({ ...request, name }, options);
  ctx.state.releaseSeat?.();
  const target = await run(object, { ...context, signal, scheme, port });

  const search = /\?.*/s.exec(ctx.url)?.[0] ?? '';
  // Without the slash, a page's relative links would lead out of the proxy.
  if (!rest && info.verb === 'get' && !isUpgrade(ctx)) {
    const headers = { location: `${prefix}/${search}`, 'cache-control': 'no-cache, private' };
    return void ctx.res.writeHead(301, { ...headers, 'content-length': 0 }).end();
  }
  const path = escapePath(rooted(typeof options.path === 'string' ? options.path : ''));
  const far = authorityOf(target);
  const near = ctx.host || far;
  await forward(ctx, {
    path: path + search,
    headers: { ...foreignCookies(ctx.req), host: near, 'x-forwarded-uri': prefix + path },
    endings: [signal],
    idleTimeout,
    send: (outgoing) => sendTo(target, endpoint.transport?.dial ?? dialDirectly, outgoing),
    revise: (reply) => reviseReply(reply, ctx.method, { prefix, near, far }),
  });
}
