// `kindsmith/client`: what a program needs beside its generated clients.
export { StatusError } from '../errors/status-error.js';
export { ConnectionError, type Client, type ClientRequest, type ClientResponse } from './client.js';
export { connect, type ConnectOptions } from './connect.js';
export type { Informer } from './informer.js';
export type { Applied, Input, Patch } from './options.js';
export type { TerminalSession } from './terminal.js';
export type { WatchEvent } from './watch.js';
