import { setMaxListeners } from 'node:events';
import type { Exchange } from '../http/exchange.js';
import { closeSignal } from '../http/respond.js';
import type { Target } from '../http/request-info.js';
import type { Connecter } from '../registry/rest.js';
import type { Handler } from '../routing/route.js';
import { serveBytes } from '../streams/bytes.js';
import { channelsOf, decodeQuery, portsOf } from '../streams/query.js';
import { serveTerminal } from '../streams/terminal.js';
import { wireOf, type Lifetime } from '../streams/wire.js';

/** Ends when the client goes, or the server stops serving the resource. */
function lifetimeOf(ctx: Exchange, idleTimeout: number): Lifetime {
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  const endings = [...ctx.state.endings, closeSignal(ctx)];
  function end() {
    for (const ending of endings) ending.removeEventListener('abort', end);
    controller.abort();
  }
  for (const ending of endings) ending.addEventListener('abort', end);
  if (endings.some(({ aborted }) => aborted)) end();
  return { idleTimeout, signal: controller.signal, end };
}

async function serveStream(ctx: Exchange, target: Target, endpoint: Connecter, lifetime: Lifetime) {
  const { hook } = endpoint;
  const { user, warn, info } = ctx.state;
  const { namespace, name } = target;
  const request = { namespace, name, user, warn, dryRun: false, manager: '' };
  if (hook.type === 'proxy')
    return (await import('../streams/proxy.js')).serveProxy(ctx, endpoint, hook.run, request, lifetime);

  const options = decodeQuery(endpoint.kind, info.query);
  const { object, ...connection } = await endpoint.connect(request, options);
  const context = { ...connection.context, signal: lifetime.signal };
  switch (hook.type) {
    case 'bytes':
      return serveBytes(ctx, await hook.run(object, context), lifetime);
    case 'terminal':
      return serveTerminal(
        ctx,
        channelsOf(options),
        (accept) => hook.run(object, { ...context, accept }),
        lifetime,
      );
    case 'port-forward': {
      const connector = await hook.run(object, context);
      return (await wireOf(ctx)).forwardPorts(ctx, portsOf(options), connector, lifetime);
    }
  }
}

export function connect(endpoint: Connecter): Handler {
  return {
    endpoint,
    async serve(ctx, target) {
      const lifetime = lifetimeOf(ctx, endpoint.transport?.idleTimeout ?? 0);
      try {
        await serveStream(ctx, target, endpoint, lifetime);
      } finally {
        lifetime.end();
      }
    },
  };
}
