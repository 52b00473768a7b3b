import type { Wire } from '../wire.js';
import { chooseProtocol } from './handshake.js';
import { CHANNEL_PROTOCOLS } from './multiplexer.js';
import { forwardPortsOverChannels } from './ports.js';
import { acceptTerminal } from './terminal.js';
import { forwardPortsOverTunnel, TUNNEL_PROTOCOL } from './tunnel.js';

export const webSocketWire: Wire = {
  acceptTerminal: async (ctx, channels, lifetime) => acceptTerminal(ctx, channels, lifetime),
  async forwardPorts(ctx, ports, connect, lifetime) {
    const protocol = chooseProtocol(ctx, [TUNNEL_PROTOCOL, ...CHANNEL_PROTOCOLS]);
    if (protocol === TUNNEL_PROTOCOL) await forwardPortsOverTunnel(ctx, connect, lifetime);
    else await forwardPortsOverChannels(ctx, protocol, ports, connect, lifetime);
  },
};
