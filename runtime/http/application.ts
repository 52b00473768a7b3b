import Koa from 'koa';
import { blankState, type Exchange, type Filter, type RequestState } from './exchange.js';

/** Filters write their own answers. Koa's ending, which watches every response's socket, would only add work. */
class Application extends Koa<RequestState> {
  handleRequest(ctx: Exchange, serve: (ctx: Exchange) => Promise<void>): Promise<void> {
    ctx.state = blankState();
    // Recovery answers and logs every failure. What is left is a client that has hung up.
    return serve(ctx).catch(() => void ctx.res.destroy());
  }
}

export function composeFilters(filters: readonly Filter[]): ReturnType<Koa['callback']> {
  const app = new Application();
  for (const filter of filters) app.use(filter);
  return app.callback();
}
