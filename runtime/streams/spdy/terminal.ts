// The server's side of exec and attach.
import type { Duplex } from 'node:stream';
import { badRequest } from '../../errors/status-error.js';
import type { Status } from '../../meta/types.js';
import { openTerminal } from '../channels.js';
import type { TerminalOptions } from '../hooks.js';
import type { Lifetime, TerminalSession } from '../wire.js';
import { GOAWAY } from './frames.js';
import { sendsStatus, streamTypesOf, type TerminalStreamType } from './protocols.js';
import { CREATION_MS, Session } from './session.js';
import type { Stream } from './stream.js';

type Streams = Map<TerminalStreamType, Stream>;

/** Resolves once the client has opened every stream, or the connection has closed. */
function gatherStreams(socket: Duplex, types: readonly TerminalStreamType[], lifetime: Lifetime) {
  const streams: Streams = new Map();
  let complete: () => void;
  const gathered = new Promise<void>((resolve) => (complete = resolve));
  const session = new Session(socket, lifetime, (headers) => {
    const type = types.find((wanted) => wanted === headers.get('streamtype'));
    if (!type || streams.has(type)) return undefined;
    return (stream) => {
      streams.set(type, stream);
      // What comes on an output is discarded.
      if (type !== 'stdin' && type !== 'resize') stream.inbox.destroy();
      // Input that the connection cut short must not look whole.
      stream.onCut = () => void (session.ending && !stream.complete && stream.inbox.destroy());
      if (streams.size === types.length) complete();
    };
  });
  const timer = setTimeout(
    () => session.fail('timed out waiting for client to create streams', GOAWAY.ok),
    CREATION_MS,
  );
  return {
    session,
    streams,
    ready: Promise.race([gathered, session.closed]).then(() => clearTimeout(timer)),
  };
}

export async function acceptTerminalOverSpdy(
  socket: Duplex,
  protocol: string,
  channels: TerminalOptions,
  lifetime: Lifetime,
): Promise<TerminalSession> {
  const { session, streams, ready } = gatherStreams(socket, streamTypesOf(protocol, channels), lifetime);
  function report(outcome: Status) {
    streams.get('error')?.end(sendsStatus(protocol) ? JSON.stringify(outcome) : outcome.message);
  }
  session.onFailure = (reason) => report(badRequest(reason).toStatus());
  await ready;
  if (session.ending) {
    await session.closed;
    throw badRequest(session.ending);
  }
  const open = openTerminal({
    stdin: streams.get('stdin')?.inbox,
    stdout: streams.get('stdout')?.send,
    stderr: streams.get('stderr')?.send,
    resize: streams.get('resize')?.inbox,
    tty: channels.tty === true,
  });
  void session.closed.then(() => open.close(streams.get('stdin')?.complete));
  return {
    terminal: open.terminal,
    async finish(outcome) {
      await open.flush();
      // The outcome goes first, since a client of the original protocol leaves when stdout ends.
      report(outcome);
      for (const stream of streams.values()) stream.end();
      await session.close();
    },
  };
}
