// Notices a connection that nobody uses, and a peer that has vanished without closing it.

/** Often enough for the load balancers that drop a quiet connection. */
const PING_MS = 5000;
/** Generous, since a client that is stopped for a moment, or slow to read, answers late. */
const MAX_UNANSWERED_PINGS = 60;

interface Peer {
  ping(): void;
  /** Whether no answer can be expected: we do not read, or our own output is backed up. */
  excused(): boolean;
  /** Ends the connection. It is called at most once. */
  expire(reason: string): void;
}

export interface Liveness {
  /** Anything at all has arrived, such as the answer to a ping. */
  heard(): void;
  /** Data has passed, in either direction. */
  used(): void;
  /** Frees the timers. */
  stop(): void;
}

/** An `idleTimeout` of 0 is never. */
export function monitorLiveness(peer: Peer, idleTimeout: number): Liveness {
  let unanswered = 0;
  let idle =
    idleTimeout > 0 ? setTimeout(expire, idleTimeout, 'the stream was idle for too long') : undefined;
  const pings = setInterval(() => {
    if (peer.excused()) unanswered = 0;
    if (unanswered++ < MAX_UNANSWERED_PINGS) peer.ping();
    else expire('the peer answers no ping');
  }, PING_MS);

  function stop() {
    clearInterval(pings);
    clearTimeout(idle);
    idle = undefined;
  }

  function expire(reason: string) {
    stop();
    peer.expire(reason);
  }

  return { heard: () => void (unanswered = 0), used: () => void idle?.refresh(), stop };
}
