import type { Duplex } from 'node:stream';
import { StatusError } from '../../errors/status-error.js';
import type { Exchange } from '../../http/exchange.js';
import { switchProtocols } from '../../http/upgrade.js';
import type { Wire } from '../wire.js';
import { forwardPortsOverSpdy } from './port-forward.js';
import { ORIGINAL_PROTOCOL, PORT_FORWARD_PROTOCOL, TERMINAL_PROTOCOLS } from './protocols.js';
import { acceptTerminalOverSpdy } from './terminal.js';

export { forwardPortsOverSpdy };

const PROTOCOL_HEADER = 'x-stream-protocol-version';

/** Switches to the first of the client's protocols that is accepted. A client that names none speaks `original`. */
function upgrade(ctx: Exchange, accepted: readonly string[], original: string): [Duplex, string] {
  const offered = ctx
    .get(PROTOCOL_HEADER)
    .split(',')
    .map((name) => name.trim())
    .filter(Boolean);
  if (offered.length === 0) return [switchProtocols(ctx, 'SPDY/3.1', {}), original];
  const protocol = offered.find((name) => accepted.includes(name));
  if (protocol) return [switchProtocols(ctx, 'SPDY/3.1', { [PROTOCOL_HEADER]: [protocol] }), protocol];
  ctx.set('x-accepted-stream-protocol-versions', [...accepted]);
  const sides = `client supports [${offered.join(' ')}], server accepts [${accepted.join(' ')}]`;
  throw new StatusError('Forbidden', `unable to upgrade: unable to negotiate protocol: ${sides}`);
}

export const spdyWire: Wire = {
  async acceptTerminal(ctx, channels, lifetime) {
    const [socket, protocol] = upgrade(ctx, TERMINAL_PROTOCOLS, ORIGINAL_PROTOCOL);
    return acceptTerminalOverSpdy(socket, protocol, channels, lifetime);
  },
  // Each stream names its own port, so those of the query play no part.
  async forwardPorts(ctx, _ports, connect, lifetime) {
    const [socket] = upgrade(ctx, [PORT_FORWARD_PROTOCOL], PORT_FORWARD_PROTOCOL);
    return forwardPortsOverSpdy(socket, connect, lifetime);
  },
};
