import { createServer, request as open, type IncomingMessage, type ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { duplexPair, type Duplex } from 'node:stream';
import { PRIVILEGED_GROUP, type User } from '../access.js';
import { parseRequestInfo } from '../http/request-info.js';
import { responseToUpgrade } from '../http/upgrade.js';
import { lazy } from '../values/lazy.js';
import type { Client } from './client.js';
import { nestedUser } from './hook-client.js';
import { roundTrip } from './round-trip.js';

export const SERVER_USER: User = { name: 'system:apiserver', groups: [PRIVILEGED_GROUP] };

/** Two ends of a connection in memory. Closing one lets the other read what was sent, and then closes it. */
function connectedPair(): [Duplex, Duplex] {
  const [near, far] = duplexPair();
  near.on('close', () => far.destroy());
  far.on('close', () => {
    if (near.readableEnded) near.destroy();
    else near.once('end', () => near.destroy()).push(null);
  });
  return [near, Object.assign(far, { destroySoon: () => far.end(() => far.destroy()) })];
}

/**
 * Clients whose requests reach `handle` through memory. A caller is known by the very object that is its
 * request, so nothing that is sent over a network can pass for one.
 */
export function inProcessClients(
  handle: (request: IncomingMessage, response: ServerResponse) => void,
  stopping: AbortSignal,
) {
  const users = new WeakMap<object, User>();
  function serve(request: IncomingMessage, response: ServerResponse) {
    const user = users.get(request.socket);
    if (user) users.set(request, nestedUser(user, request.headers));
    handle(request, response);
  }
  // It never listens: it only parses the connections that it is handed.
  const server = lazy(() =>
    createServer(serve).on('upgrade', (request: IncomingMessage, socket: Socket, head: Buffer) => {
      const response = responseToUpgrade(request, socket, head);
      if (response) serve(request, response);
    }),
  );

  function connectAs(user: User): Duplex {
    const [near, far] = connectedPair();
    users.set(far, user);
    server().emit('connection', far);
    return near;
  }

  function clientFor(user: User): Client {
    const destination = {
      name: 'the server in this process',
      open: (options: object) => open({ ...options, createConnection: () => connectAs(user) }),
    };
    return {
      namespace: 'default',
      async send(request) {
        // The hooks of the last requests still get answers, but a watch would resume for ever.
        if (stopping.aborted && parseRequestInfo(request.method, request.path).verb === 'watch')
          throw new Error('the server has stopped');
        return roundTrip(destination, request);
      },
    };
  }

  return { clientFor, userOf: (request: IncomingMessage): User | undefined => users.get(request) };
}
