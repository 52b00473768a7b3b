import { setMaxListeners } from 'node:events';
import { forbidden, StatusError } from '../errors/status-error.js';
import { attributesOf } from '../http/attributes.js';
import { endingWith } from '../http/ending.js';
import type { Exchange } from '../http/exchange.js';
import { closeSignal } from '../http/respond.js';
import type { Target } from '../http/request-info.js';
import type { Connecter } from '../registry/rest.js';
import type { Handler } from '../routing/route.js';
import { serveBytes } from '../streams/bytes.js';
import type { PortConnector } from '../streams/hooks.js';
import { isInterruption, isSystemError } from '../streams/outcome.js';
import { channelsOf, decodeQuery, portsOf } from '../streams/query.js';
import { serveTerminal } from '../streams/terminal.js';
import { wireOf, type Lifetime } from '../streams/wire.js';
import { writeRequest } from './options.js';

/** Ends when the client goes, or the server stops serving the resource. */
function lifetimeOf(ctx: Exchange, idleTimeout: number): Lifetime {
  const controller = endingWith([...ctx.state.endings, closeSignal(ctx)]);
  setMaxListeners(0, controller.signal);
  return { idleTimeout, signal: controller.signal, end: () => controller.abort() };
}

/** A WebSocket can only begin with a GET, but a session is no read: whoever opens one must also be allowed to create. */
async function authorizeSession({ state }: Exchange, target: Target): Promise<void> {
  if (state.info.verb === 'create') return;
  const verdict = await state.authorize({ ...attributesOf(state.user, state.info), verb: 'create' });
  if (verdict.decision === 'allow') return;
  if (verdict.error) throw new Error(`authorization failed: ${verdict.error}`);
  throw forbidden(target, target.name, verdict.reason ?? '');
}

/** Logs those failures of which the client is not told the cause. */
function loggingFailures({ state }: Exchange, connector: PortConnector): PortConnector {
  function log(error: unknown) {
    if (!isSystemError(error) && !isInterruption(error)) state.logFailure?.(error);
  }
  return async (port) => {
    try {
      return (await connector(port)).on('error', log);
    } catch (error) {
      log(error);
      throw error;
    }
  };
}

async function serveStream(ctx: Exchange, target: Target, endpoint: Connecter, lifetime: Lifetime) {
  const { hook } = endpoint;
  const request = writeRequest(ctx, target, {});
  if (hook.type === 'proxy')
    return (await import('../streams/proxy.js')).serveProxy(ctx, endpoint, hook.run, request, lifetime);

  const options = decodeQuery(endpoint.kind, ctx.state.info.query);
  if (hook.type !== 'bytes') await authorizeSession(ctx, target);
  const { object, ...connection } = await endpoint.connect(request, options);
  const context = {
    ...connection.context,
    signal: lifetime.signal,
    checkUpgrade: () => wireOf(ctx),
    end: lifetime.end,
  };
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
      const connector = loggingFailures(ctx, await hook.run(object, context));
      return (await wireOf(ctx)).forwardPorts(ctx, portsOf(options), connector, lifetime);
    }
  }
}

export function connect(endpoint: Connecter): Handler {
  return {
    endpoint,
    async serve(ctx, target) {
      ctx.state.isStream = true;
      ctx.state.liftDeadline?.();
      // A hook or a proxy's target may take any time to begin its answer.
      ctx.state.releaseSeat?.();
      const lifetime = lifetimeOf(ctx, endpoint.transport?.idleTimeout ?? 0);
      try {
        await serveStream(ctx, target, endpoint, lifetime);
      } catch (error) {
        if (!lifetime.signal.aborted || !isInterruption(error)) throw error;
        throw new StatusError('ServiceUnavailable', 'the stream was ended early');
      } finally {
        lifetime.end();
      }
    },
  };
}
