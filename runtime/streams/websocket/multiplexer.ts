// The `channel.k8s.io` protocols, in which each message begins with the number of its channel.
import type { Send } from '../channels.js';
import { Inflow, type Inbox } from '../inflow.js';
import { CLOSE, piecesOf, type Connection } from './connection.js';

export interface Dialect {
  /** Messages are text: a character that counts from `0`, and then base64. */
  readonly base64: boolean;
  /** From 4, an outcome is a Status. From 5, a client can end a channel. */
  readonly version: 1 | 4 | 5;
}

export const CHANNEL_PROTOCOLS = [
  'v5.channel.k8s.io',
  'v4.channel.k8s.io',
  'v4.base64.channel.k8s.io',
  'channel.k8s.io',
  'base64.channel.k8s.io',
];

export const dialectOf = (protocol: string): Dialect => ({
  base64: protocol.includes('base64.'),
  version: protocol.startsWith('v5.') ? 5 : protocol.startsWith('v4.') ? 4 : 1,
});

const ZERO = '0'.charCodeAt(0);
const CLOSE_SIGNAL = 255;

/** How many channels can be named: by an ASCII character, or by a byte that is not the close signal. */
export const channelCount = ({ base64 }: Dialect): number => (base64 ? 128 - ZERO : CLOSE_SIGNAL);

function decodeBase64(encoded: Buffer): Buffer | undefined {
  const text = encoded.toString('latin1').replace(/[\r\n]/g, '');
  const bytes = Buffer.from(text, 'base64');
  return bytes.toString('base64') === text ? bytes : undefined;
}

export class Multiplexer {
  readonly #connection: Connection;
  readonly #dialect: Dialect;
  readonly #inflow: Inflow;
  readonly #inboxes = new Map<number, Inbox>();

  constructor(connection: Connection, dialect: Dialect) {
    this.#connection = connection;
    this.#dialect = dialect;
    this.#inflow = new Inflow(connection);
    connection.onMessage = (message) => this.#receive(message);
  }

  /** The caller must destroy it. Messages for a channel without one are ignored. */
  reader(channel: number, onStall?: () => void): Inbox {
    const inbox = this.#inflow.open(onStall);
    this.#inboxes.set(channel, inbox);
    return inbox;
  }

  writer(channel: number): Send {
    return (chunk, done) => {
      for (const piece of piecesOf(chunk)) this.send(channel, piece);
      this.#connection.whenReady(done);
    };
  }

  /** Sends exactly one message, even an empty one. */
  send(channel: number, data: Buffer): void {
    this.#connection.send(
      this.#dialect.base64
        ? String.fromCharCode(ZERO + channel) + data.toString('base64')
        : Buffer.concat([Buffer.of(channel), data]),
    );
  }

  #receive(message: Buffer): void {
    const first = message[0];
    if (first === undefined) return;
    const { base64, version } = this.#dialect;
    const body = message.subarray(1);
    if (version >= 5 && first === CLOSE_SIGNAL) return this.#endChannel(body);
    const inbox = this.#inboxes.get(base64 ? first - ZERO : first);
    if (!inbox) return;
    const data = base64 ? decodeBase64(body) : body;
    if (data) inbox.deliver(data);
    else this.#connection.abort(CLOSE.badMessage, 'a message is not valid base64');
  }

  #endChannel(body: Buffer): void {
    if (body.length !== 1)
      return this.#connection.abort(CLOSE.badMessage, 'a close signal must name exactly one channel');
    this.end(body.readUInt8());
  }

  hasEnded(channel: number): boolean {
    return !this.#inboxes.has(channel);
  }

  /** Ends a channel's reader, after all that has arrived. */
  end(channel: number): void {
    this.#inboxes.get(channel)?.deliver(null);
    this.#inboxes.delete(channel);
  }
}
