// What the hook of a streaming subresource is given, and what it gives back. None of it tells of the wire.
import type { Duplex, Readable, Writable } from 'node:stream';
import type { RequestContext } from '../registry/strategy.js';
import type { Awaitable } from '../values/json.js';

export interface StreamContext<Options = object> extends RequestContext {
  /** The query's options: defaulted, valid, and as admission has left them. */
  readonly options: Options;
  /** Aborts once the stream is over, whoever ended it. */
  readonly signal: AbortSignal;
  /** Throws what accepting would, if the request asks for no known wire. A proxy has none. @internal */
  checkUpgrade?(): Promise<unknown>;
  /** Closes the client's connection, for a hook that has returned and can serve it no longer. @internal */
  end?(): void;
}

/** Such as a `Readable`. It is read no faster than the client reads, and is closed if the client leaves. */
export type ByteSource = AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string> | Uint8Array;

export interface TerminalSize {
  readonly width: number;
  readonly height: number;
}

/** The channels that a client asks for. */
export interface TerminalOptions {
  stdin?: boolean;
  stdout?: boolean;
  stderr?: boolean;
  tty?: boolean;
}

/** An input that the client did not ask for is empty, and an output is discarded. */
export interface Terminal {
  readonly stdin: Readable;
  /** Neither output needs to be ended, and either may be. */
  readonly stdout: Writable;
  /** With `tty`, it leads where `stdout` does. */
  readonly stderr: Writable;
  readonly tty: boolean;
  /** A stream of objects. Sizes that nobody reads are dropped, but for the last. */
  readonly resizes: Readable & AsyncIterable<TerminalSize>;
}

export interface TerminalContext<Options = object> extends StreamContext<Options> {
  /** Opens the session. An error thrown before this refuses the request, and one thrown later ends the session. */
  accept(): Promise<Terminal>;
}

/** Opens one connection to a port, as `net.connect` does. A failure ends that connection alone. */
export type PortConnector = (port: number) => Awaitable<Duplex>;

export interface ProxyContext<Options = object> extends StreamContext<Options> {
  /** From a URL that spells the name as `NAME:PORT` or `SCHEME:NAME:PORT`. Otherwise empty. */
  readonly scheme: '' | 'http' | 'https';
  readonly port: string;
}

/** Where a proxy sends a request. */
export interface ProxyTarget {
  readonly scheme: 'http' | 'https';
  readonly host: string;
  readonly port: number;
  /** For `https`. By default the certificate is checked against the system's authorities. */
  readonly tls?: {
    readonly ca?: string | Buffer;
    readonly insecure?: boolean;
    /** The name that the certificate must be for, if that is not `host`. */
    readonly servername?: string;
    readonly cert?: string;
    readonly key?: string;
  };
}

/** The hook of each type of stream. */
export interface StreamHooks<T, Options> {
  /** Nothing at all is answered with 204. */
  bytes(object: T, context: StreamContext<Options>): Awaitable<ByteSource | undefined>;
  /** Resolves with the exit code, where nothing is 0. */
  terminal(object: T, context: TerminalContext<Options>): Awaitable<number | void>;
  'port-forward'(object: T, context: StreamContext<Options>): Awaitable<PortConnector>;
  proxy(object: T, context: ProxyContext<Options>): Awaitable<ProxyTarget>;
}

export type StreamType = keyof StreamHooks<unknown, unknown>;
