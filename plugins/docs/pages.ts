import { extname } from 'node:path';
import { noSuchMethod, noSuchPath } from '../../runtime/errors/status-error.js';
import type { Exchange } from '../../runtime/http/exchange.js';
import { send, sendTagged } from '../../runtime/http/respond.js';
import type { DocumentedKind } from './reference/documented-kind.js';
import { CONTENT_POLICY } from './reference/layout.js';
import { siteFiles } from './reference/site.js';
import type { Endpoint, ObjectEndpoint } from '../../runtime/registry/rest.js';
import type { ResourceRegistration, Scheme } from '../../runtime/scheme.js';
import { digest } from '../../runtime/values/digest.js';
import { getOwn } from '../../runtime/values/json.js';
import { cached } from '../../runtime/values/lazy.js';
import { PAGE_HEADERS } from './sign-in.js';
import { swaggerFiles } from './swagger.js';

const TYPES: Readonly<Record<string, string>> = {
  '.css': 'text/css; charset=utf-8',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
};

const HEADERS = { ...PAGE_HEADERS, 'content-security-policy': `${CONTENT_POLICY}; frame-ancestors 'none'` };

const holdsObjects = (endpoint: Endpoint): endpoint is ObjectEndpoint =>
  endpoint.subresource === '' && 'printer' in endpoint;

async function documented(scheme: Scheme, resource: ResourceRegistration): Promise<DocumentedKind[]> {
  const { routes, deprecationWarning } = await scheme.install(resource);
  const own = routes.map(({ handler }) => handler.endpoint).find(holdsObjects);
  if (!own) return [];
  const { kind, printer, ttl } = own;
  return [{ ...resource, definition: kind, columns: printer.columns, ttl, routes, deprecationWarning }];
}

/** Loads every kind. Each file is made once, when it is first asked for. */
export async function servePages(scheme: Scheme, version: string): Promise<(ctx: Exchange) => Promise<void>> {
  const resources = scheme.groups.flatMap(({ versions }) => versions.flatMap((one) => one.resources));
  const kinds = (await Promise.all(resources.map((resource) => documented(scheme, resource)))).flat();
  const files = new Map([...siteFiles({ kinds, version, live: true }), ...swaggerFiles(kinds)]);
  const made = new Map<string, Promise<{ body: Buffer; tag: string }>>();

  return async (ctx) => {
    if (ctx.method !== 'GET' && ctx.method !== 'HEAD') throw noSuchMethod();
    const { path } = ctx.state.info;
    if (path === '/docs') return send(ctx, 302, 'text/plain', Buffer.alloc(0), { location: 'docs/' });
    const name = path.slice('/docs/'.length) || 'index.html';
    const make = files.get(name);
    const type = getOwn(TYPES, extname(name));
    if (!make || !type) throw noSuchPath();
    const { body, tag } = await cached(made, name, async () => {
      const text = await make();
      return { body: Buffer.from(text), tag: digest(text) };
    });
    return sendTagged(ctx, tag, type, async () => body, HEADERS);
  };
}
