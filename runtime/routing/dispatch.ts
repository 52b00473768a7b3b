import {
  methodNotSupported,
  noSuchMethod,
  noSuchPath,
  notFound,
  StatusError,
} from '../errors/status-error.js';
import type { Exchange, Filter } from '../http/exchange.js';
import type { Target } from '../http/request-info.js';
import { contentTypeOf } from '../negotiation/media-types.js';
import { RecentItems } from '../negotiation/recent-items.js';
import type { Scheme } from '../scheme.js';
import type { Route } from './route.js';
import type { WebService } from './web-service.js';

export function checkContentType(ctx: Exchange, accepted: readonly string[]): void {
  if (accepted.includes(contentTypeOf(ctx))) return;
  const message = `the body of the request was in an unknown format - accepted media types include: ${accepted.join(', ')}`;
  throw new StatusError('UnsupportedMediaType', message);
}

/** Rejects with 404, then 405, then 415. The handler goes on with 406. */
function chooseRoute(ctx: Exchange, service: WebService, target: Target): Route {
  const routes = service.at(target.template);
  const route = routes.find(({ method }) => method === ctx.req.method);
  if (route) {
    // The body of a delete is optional, so its handler checks the type once it has one.
    if (route.consumes.length > 0 && route.method !== 'DELETE') checkContentType(ctx, route.consumes);
    return route;
  }
  const custom = service.routes[0]?.handler.endpoint.kind.dialect === 'custom';
  const lacksNamespace = service.at(`/namespaces/{namespace}${target.template}`).length > 0;
  if (custom && lacksNamespace) throw noSuchPath();
  if (routes.length > 0) throw custom ? methodNotSupported(target, ctx.state.info.verb) : noSuchMethod();
  throw custom && target.subresource ? notFound(target, target.name) : noSuchPath();
}

/** Serves the requests for the scheme's resources, and passes on the rest. */
export function serveResources(scheme: Scheme): Filter {
  const recentItems = new RecentItems();
  return async (ctx, next) => {
    const { target } = ctx.state.info;
    const service = await (target && scheme.service(target, target.plural));
    if (!target || !service) return next();
    const { handler } = (ctx.state.route = chooseRoute(ctx, service, target));
    ctx.state.recentItems = recentItems;
    ctx.state.isDeprecated = Boolean(service.deprecationWarning);
    if (service.deprecationWarning) ctx.state.warn(service.deprecationWarning);
    ctx.state.retired = service.retired;
    ctx.state.endings = [...ctx.state.endings, service.retired];
    await handler.serve(ctx, target);
  };
}
