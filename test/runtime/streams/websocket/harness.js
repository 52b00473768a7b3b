// Serves one handler on loopback without the filters, so that a test chooses the lifetime and sees the socket.
import { once } from 'node:events';
import { createServer } from 'node:http';
import Koa from 'koa';
import { onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { responseToUpgrade } from '../../../../runtime/http/upgrade.js';

/** `served` has an entry for each request: its `ctx`, its `lifetime`, and `done`, which gives what it threw. */
export async function listen(handler, { idleTimeout = 0 } = {}) {
  const served = [];
  const app = new Koa().use(async (ctx) => {
    const controller = new AbortController();
    const lifetime = { idleTimeout, signal: controller.signal, end: () => controller.abort() };
    const done = handler(ctx, lifetime).catch((error) => {
      if (!ctx.res.headersSent) Object.assign(ctx, { status: error.code, body: error.message });
      return error;
    });
    served.push({ ctx, lifetime, done });
    await done;
  });
  app.silent = true;
  const handle = app.callback();
  const server = createServer().on('upgrade', (request, socket, head) =>
    handle(request, responseToUpgrade(request, socket, head)),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    for (const { ctx } of served) ctx.req.socket.destroy();
    server.close();
  });
  return { url: `ws://127.0.0.1:${server.address().port}`, served };
}

/** A message is a string if it was text. Rejects with the status, headers and body of a refusal. */
export function dial(url, protocols = [], options = {}) {
  const ws = new WebSocket(url, protocols, options);
  const messages = [];
  ws.on('message', (data, binary) => messages.push(binary ? data : data.toString()));
  const closed = new Promise((resolve) =>
    ws.on('close', (code, reason) => resolve({ code, reason: reason.toString() })),
  );
  onTestFinished(() => ws.terminate());
  return new Promise((resolve, reject) => {
    ws.on('error', reject);
    ws.on('unexpected-response', async (_, response) => {
      const body = (await response.toArray()).join('');
      reject({ status: response.statusCode, headers: response.headers, body });
    });
    ws.on('upgrade', ({ headers, socket }) =>
      ws.on('open', () => resolve({ ws, socket, headers, messages, closed })),
    );
  });
}

export const on = (channel, data = '') => Buffer.concat([Buffer.of(channel), Buffer.from(data)]);

/** Each message as its channel and its bytes in Latin-1. */
export const decoded = (messages) =>
  messages.map((message) =>
    typeof message === 'string'
      ? [message.charCodeAt(0) - 48, atob(message.slice(1))]
      : [message[0], message.toString('latin1', 1)],
  );
