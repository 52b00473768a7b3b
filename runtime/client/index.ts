// `kindsmith/client`: what a program needs beside its generated clients.
export { StatusError } from '../errors/status-error.js';
export { ConnectionError, type Client, type ClientRequest, type ClientResponse } from './client.js';
export { connect, type ConnectOptions } from './connect.js';
