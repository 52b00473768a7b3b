import { printJson } from '../../codecs/json.js';
import type { Exchange } from '../../http/exchange.js';
import type { Status } from '../../meta/types.js';
import { openTerminal } from '../channels.js';
import type { TerminalOptions } from '../hooks.js';
import type { Lifetime, TerminalSession } from '../wire.js';
import { Connection } from './connection.js';
import { chooseProtocol } from './handshake.js';
import { CHANNEL_PROTOCOLS, dialectOf, Multiplexer, type Dialect } from './multiplexer.js';

const CHANNEL = { stdin: 0, stdout: 1, stderr: 2, error: 3, resize: 4 } as const;

/** Before version 4, success is silence and a failure is its message. */
function printOutcome(outcome: Status, { version }: Dialect): string {
  if (version < 4) return outcome.status === 'Success' ? '' : (outcome.message ?? '');
  const fields = Object.entries(outcome).filter(([key]) => key !== 'kind' && key !== 'apiVersion');
  return printJson(Object.fromEntries(fields));
}

export function acceptTerminal(ctx: Exchange, asked: TerminalOptions, lifetime: Lifetime): TerminalSession {
  const protocol = chooseProtocol(ctx, CHANNEL_PROTOCOLS);
  const dialect = dialectOf(protocol);
  const connection = new Connection(ctx, protocol, lifetime);
  const channels = new Multiplexer(connection, dialect);
  const { terminal, flush, close } = openTerminal({
    stdin: asked.stdin ? channels.reader(CHANNEL.stdin) : undefined,
    stdout: asked.stdout ? channels.writer(CHANNEL.stdout) : undefined,
    stderr: asked.stderr ? channels.writer(CHANNEL.stderr) : undefined,
    resize: asked.tty ? channels.reader(CHANNEL.resize) : undefined,
    tty: asked.tty === true,
  });
  void connection.closed.then(() => {
    // Before version 5, a client can end its input only by closing.
    if (dialect.version < 5 && connection.leftInOrder) channels.end(CHANNEL.stdin);
    close(channels.hasEnded(CHANNEL.stdin));
  });
  // An empty message on the lowest channel that the client reads tells it that the session has begun.
  const lowest = asked.stdout ? CHANNEL.stdout : asked.stderr ? CHANNEL.stderr : CHANNEL.error;
  channels.send(lowest, Buffer.alloc(0));
  return {
    terminal,
    async finish(outcome) {
      await flush();
      const text = printOutcome(outcome, dialect);
      if (text) channels.send(CHANNEL.error, Buffer.from(text));
      await connection.close();
    },
  };
}
