import { setTimeout as sleep } from 'node:timers/promises';
import { noSuchPath } from '../../runtime/errors/status-error.js';
import type { Filter } from '../../runtime/http/exchange.js';
import type { Plugin } from '../../runtime/plugin.js';
import { serviceUnavailable } from '../../runtime/http/forward.js';
import { Directory, type AggregationOptions } from './directory.js';
import { API_SERVICES, localListings, nameOf } from './local-services.js';
import { proxy } from './proxy.js';

/** Bounded, since the reader may be an admission plugin that those very writes wait for. */
const WAIT_FOR_WRITES_MS = 2000;

/** Orders discovery and, if APIServices are served, passes requests on to the servers that they name. */
export function aggregation(options: AggregationOptions): { plugins: Plugin[]; proxies: Filter[] } {
  const { scheme } = options;
  scheme.announce(() => localListings(scheme));
  if (!scheme.isFixed(API_SERVICES)) return { plugins: [], proxies: [] };
  let directory: Directory | undefined;

  const plugin: Plugin = {
    name: 'apiservice-registration-controller',
    postStart: (context) => (directory = new Directory(options, context)).start(),
    preShutdown: () => directory?.registrar?.stop(),
  };

  const route: Filter = (ctx, next) => {
    const { path, verb, target } = ctx.state.info;
    if (!path.startsWith('/apis/') || !directory) return next();
    // Local APIServices are written in the background, but a reader finds them there.
    if (target?.group === API_SERVICES.group && (verb === 'get' || verb === 'list'))
      return Promise.race([
        directory.registrar?.flush(),
        sleep(WAIT_FOR_WRITES_MS, undefined, { ref: false }),
      ]).then(next);
    if (!directory.hasServers) return next();
    const [, , group = '', version = ''] = path.split('/', 4);
    // A version has no dot, so that no other path spells the same name.
    const found = version.includes('.') ? undefined : directory.route(nameOf({ group, version }));
    if (!found) return next();
    // The other server might tidy such a path into one that was not authorized.
    if (/\/\/|\/\.\.?(\/|$)/.test(path) || ctx.url.includes('#')) throw noSuchPath();
    if (!found.available) throw serviceUnavailable();
    return proxy(ctx, found.connection);
  };

  const filter: Filter = (ctx, next) =>
    directory?.lag.over()?.then(() => route(ctx, next)) ?? route(ctx, next);

  return { plugins: [plugin], proxies: [filter] };
}
