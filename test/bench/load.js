// The load generator's client and loops.
import { readFileSync } from 'node:fs';
import http2 from 'node:http2';
import { setTimeout as sleep } from 'node:timers/promises';

/** An administrator's client on four connections. `headers` go with each request, and may name another token. */
export function connect(kubeconfig, headers) {
  const text = readFileSync(kubeconfig, 'utf8');
  const field = (name) => text.match(new RegExp(`[\\s"{]${name}"?:\\s*["']?([^\\s"',}]+)`))[1];
  const options = {
    ca: Buffer.from(field('certificate-authority-data'), 'base64'),
    settings: { initialWindowSize: 1 << 22 },
    maxSessionMemory: 500,
  };
  const sessions = Array.from({ length: 4 }, () =>
    http2.connect(field('server'), options, (session) => {
      if (!session.destroyed) session.setLocalWindowSize(1 << 24);
    }),
  );
  const authorization = `Bearer ${field('token')}`;
  let turn = 0;
  const open = (method, path, type = 'application/json') =>
    sessions[turn++ % 4].request({
      ':method': method,
      ':path': path,
      authorization,
      'content-type': type,
      'user-agent': 'bench',
      ...headers,
    });
  const send = (method, path, body, type) =>
    new Promise((resolve, reject) => {
      const reply = { status: 0, chunks: [] };
      const stream = open(method, path, type)
        .on('error', reject)
        .on('response', (answer) => (reply.status = answer[':status']));
      stream.on('data', (chunk) => reply.chunks.push(chunk)).on('end', () => resolve(reply));
      if (body) stream.end(Buffer.isBuffer(body) ? body : JSON.stringify(body));
    });
  async function call(...request) {
    const { status, chunks } = await send(...request);
    if (status < 200 || status > 201)
      throw new Error(`${request[0]} ${request[1]}: ${status} ${Buffer.concat(chunks)}`);
    return chunks;
  }
  return {
    open,
    send,
    call,
    json: async (...request) => JSON.parse(Buffer.concat(await call(...request))),
    close: () => sessions.forEach((session) => session.on('error', () => {}).destroy()),
  };
}

export async function repeat(count, atOnce, action) {
  let next = 0;
  const worker = async () => {
    while (next < count) await action(next++);
  };
  await Promise.all(Array.from({ length: atOnce }, worker));
}

export async function until(what, probe) {
  for (const end = Date.now() + 120_000; !(await probe()); await sleep(5)) {
    if (Date.now() > end) throw new Error(`never saw: ${what}`);
  }
}
