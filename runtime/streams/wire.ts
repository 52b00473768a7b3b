// A protocol that carries several channels over one upgraded connection.
import { badRequest } from '../errors/status-error.js';
import type { Exchange } from '../http/exchange.js';
import { isUpgrade } from '../http/upgrade.js';
import type { Status } from '../meta/types.js';
import type { PortConnector, Terminal, TerminalOptions } from './hooks.js';

/** How long a connection may last. */
export interface Lifetime {
  /** A connection that carries no data for this many milliseconds is closed. Pings do not count, and 0 is never. */
  readonly idleTimeout: number;
  /** Closes the connection. */
  readonly signal: AbortSignal;
  /** To be called once the connection has closed, for whatever reason. */
  end(): void;
}

export interface TerminalSession {
  readonly terminal: Terminal;
  /** Sends the output that is left and then the outcome, and resolves once the connection has closed. */
  finish(outcome: Status): Promise<void>;
}

/** Either method may still refuse the request, by throwing a `StatusError` before it switches protocols. */
export interface Wire {
  acceptTerminal(ctx: Exchange, channels: TerminalOptions, lifetime: Lifetime): Promise<TerminalSession>;
  /** `ports` are those of the query. Resolves once the connection has closed. */
  forwardPorts(
    ctx: Exchange,
    ports: readonly number[],
    connect: PortConnector,
    lifetime: Lifetime,
  ): Promise<void>;
}

export const asksForWebSocket = (ctx: Exchange): boolean =>
  isUpgrade(ctx) && ctx.get('upgrade').toLowerCase() === 'websocket';

/** The protocol that a request asks to switch to. Its code is loaded on first use. */
export async function wireOf(ctx: Exchange): Promise<Wire> {
  if (!isUpgrade(ctx)) throw badRequest('Upgrade request required');
  if (asksForWebSocket(ctx)) return (await import('./websocket/wire.js')).webSocketWire;
  const asked = ctx.get('upgrade');
  if (asked.toUpperCase() === 'SPDY/3.1') return (await import('./spdy/wire.js')).spdyWire;
  throw badRequest(`cannot upgrade to ${JSON.stringify(asked)}: ask for websocket or SPDY/3.1`);
}
