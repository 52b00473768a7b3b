// The methods for streaming subresources. WebSocket and SPDY are loaded on first use.
import type { Duplex, Readable } from 'node:stream';
import type { TerminalOptions } from '../streams/hooks.js';
import { begin, bytesOf } from './call.js';
import type { ClientResponse } from './client.js';
import { objectPath, type Location } from './location.js';
import type { CallOptions } from './options.js';
import { sendThroughProxy, type ProxyRequest } from './proxy.js';
import type { TerminalSession } from './terminal.js';

/** The options that go in the query, but for those that the method takes in another way. */
type Query<Options, Taken = never> = Omit<Options, 'apiVersion' | 'kind' | 'metadata' | (Taken & string)>;

/** The options may be left out if none is required. */
type Rest<Options> = object extends Options
  ? [options?: Options, call?: CallOptions]
  : [options: Options, call?: CallOptions];

type WithOptions<Options> = object extends Options ? { options?: Options } : { options: Options };

export type BytesMethod<Options> = (name: string, ...rest: Rest<Query<Options>>) => Promise<Readable>;

export type TerminalMethod<Options> = (
  name: string,
  ...rest: Rest<Query<Options, keyof TerminalOptions> & TerminalOptions>
) => Promise<TerminalSession>;

export type PortForwardMethod<Options> = (
  name: string,
  port: number,
  ...rest: Rest<Query<Options, 'ports'>>
) => Promise<Duplex>;

export type ProxyMethod<Options> = (
  name: string,
  ...rest: Rest<ProxyRequest & WithOptions<Query<Options, 'path'>>>
) => Promise<ClientResponse>;

export function bytesMethod<Options>(at: Location): BytesMethod<Options> {
  return async (name, ...[query, { signal } = {}]) => {
    const headers = { accept: 'application/json, */*' };
    const path = objectPath(at, name);
    return bytesOf(await begin(at.client, { method: 'GET', path, query, headers, signal }), signal);
  };
}

export function terminalMethod<Options>(at: Location): TerminalMethod<Options> {
  return async (name, ...[options, { signal } = {}]) => {
    const { stdin = false, stdout = true, stderr = true, tty = false }: TerminalOptions = options ?? {};
    const query = { ...options, stdin, stdout, stderr: stderr && !tty, tty };
    const path = objectPath(at, name);
    return (await import('./terminal.js')).openTerminal(at.client, { path, query, signal });
  };
}

export function portForwardMethod<Options>(at: Location): PortForwardMethod<Options> {
  return async (name, port, ...[options, { signal } = {}]) => {
    if (!Number.isInteger(port) || port < 1 || port > 65535)
      throw new TypeError(`the port must be an integer from 1 to 65535, not ${String(port)}`);
    const call = { path: objectPath(at, name), query: { ...options, ports: port }, signal };
    return (await import('./port-forward.js')).openPort(at.client, call, port);
  };
}

export function proxyMethod<Options>(at: Location): ProxyMethod<Options> {
  return async (name, ...[request, { signal } = {}]) =>
    sendThroughProxy(at.client, objectPath(at, name), request ?? {}, signal);
}
