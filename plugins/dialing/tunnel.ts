// Connections that pass through an HTTP CONNECT proxy.
import { request, STATUS_CODES } from 'node:http';
import { connect, isIP, Socket } from 'node:net';
import { Duplex } from 'node:stream';
import { connect as connectTls, type SecureContext } from 'node:tls';
import { authorityOf } from '../../runtime/http/forward.js';
import type { Dial } from '../../runtime/http/dial.js';

export type Proxy =
  | { readonly path: string }
  | {
      readonly host: string;
      readonly port: number;
      /** `name` is what the proxy's certificate must be for. */
      readonly tls?: { readonly context: SecureContext; readonly name: string };
    };

type Done = (error?: Error | null) => void;

const ANSWER_SECONDS = 30;

function reach(proxy: Proxy, dial: Dial | undefined): Duplex {
  if ('path' in proxy) return connect(proxy.path);
  const { host, port, tls } = proxy;
  const socket = dial?.({ host, port }) ?? connect({ host, port, noDelay: true });
  if (!tls) return socket;
  const { context: secureContext, name } = tls;
  return connectTls({ socket, secureContext, host: name, servername: isIP(name) ? undefined : name });
}

/** Usable at once, as a socket is: what is written waits until the proxy has agreed. */
class Tunnel extends Duplex {
  #wire: Duplex | undefined;
  #deadline: NodeJS.Timeout | undefined;
  #isOpen = false;
  /** A stream has one write or end under way at a time. */
  #waiting: (() => void) | undefined;

  constructor(proxy: Proxy, target: string, dial: Dial | undefined) {
    super({ allowHalfOpen: false });
    const place = 'path' in proxy ? proxy.path : authorityOf(proxy);
    const fail = (why: string) =>
      this.destroy(new Error(`the egress proxy at ${place} did not connect to ${target}: ${why}`));
    const failWith = ({ message, code }: NodeJS.ErrnoException) => fail(message.trim() || String(code));
    try {
      const options = { method: 'CONNECT', path: target, headers: { host: target } };
      request({ ...options, createConnection: () => (this.#wire = reach(proxy, dial)) })
        .on('error', failWith)
        .on('connect', ({ statusCode = 0 }, wire, head) => {
          if (statusCode >= 200 && statusCode < 300) this.#open(wire, head);
          else fail(`it answered ${statusCode} ${STATUS_CODES[statusCode] ?? ''}`.trim());
        })
        .end();
      this.#wire?.on('error', (error) => this.#isOpen && this.destroy(error));
      this.#deadline = setTimeout(fail, ANSWER_SECONDS * 1000, `no answer within ${ANSWER_SECONDS} seconds`);
    } catch (error) {
      process.nextTick(failWith, error);
    }
  }

  #open(wire: Duplex, head: Buffer): void {
    clearTimeout(this.#deadline);
    this.#isOpen = true;
    if (head.length > 0) this.push(head);
    wire.on('data', (chunk) => this.push(chunk) || wire.pause());
    wire.on('end', () => this.push(null));
    wire.on('close', () => wire.readableEnded || this.destroy());
    wire.on('timeout', () => this.emit('timeout'));
    this.#waiting?.();
  }

  #onceOpen(action: () => void): void {
    if (this.#isOpen) action();
    else this.#waiting = action;
  }

  override _read(): void {
    if (this.#isOpen) this.#wire?.resume();
  }

  override _write(chunk: Buffer, _: BufferEncoding, done: Done): void {
    this.#onceOpen(() => this.#wire?.write(chunk, done));
  }

  override _final(done: Done): void {
    this.#onceOpen(() => this.#wire?.end(() => done()));
  }

  override _destroy(error: Error | null, done: Done): void {
    clearTimeout(this.#deadline);
    this.#wire?.destroy();
    done(error);
  }

  // An HTTP agent calls these on the connections that it keeps.
  #tune(change: (socket: Socket) => void): this {
    if (this.#wire instanceof Socket) change(this.#wire);
    return this;
  }
  setKeepAlive = (on?: boolean, delay?: number) => this.#tune((socket) => socket.setKeepAlive(on, delay));
  setNoDelay = (on?: boolean) => this.#tune((socket) => socket.setNoDelay(on));
  setTimeout = (milliseconds: number) => this.#tune((socket) => socket.setTimeout(milliseconds));
  ref = () => this.#tune((socket) => socket.ref());
  unref = () => this.#tune((socket) => socket.unref());
}

/** Names are resolved by the proxy. `dial` opens the connection to a proxy that has a host and a port. */
export const dialThrough =
  (proxy: Proxy, dial: Dial | undefined): Dial =>
  (address) =>
    new Tunnel(proxy, authorityOf(address), dial);
