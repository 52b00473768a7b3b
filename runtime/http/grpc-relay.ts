// gRPC cannot be given a way to dial. So it is led to a socket in a private folder, whose connections are carried on.
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Dial } from './dial.js';

export interface Relay {
  /** What gRPC is to connect to. */
  readonly target: string;
  /** Channel options that keep the server's own name in TLS and in requests. */
  readonly naming: Readonly<Record<string, string>>;
  /** Why the last connection could not be made, as when a proxy refused it. gRPC sees only that it closed. */
  fault(): string | undefined;
  close(): void;
}

export async function openRelay(url: URL, dial: Dial): Promise<Relay> {
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const port = Number(url.port || (url.protocol === 'http:' ? 80 : 443));
  const folder = mkdtempSync(join(tmpdir(), 'kindsmith-'));
  const path = join(folder, 'grpc');
  const open = new Set<Socket>();
  let fault: string | undefined;

  async function carry(near: Socket): Promise<void> {
    open.add(near);
    try {
      const far = dial({ host, port });
      const note = ({ message }: Error) => (fault = message);
      far.once('error', note).once('data', () => {
        fault = undefined;
        far.off('error', note);
      });
      await pipeline(near, far, near);
    } catch {
      // gRPC sees the connection close, and reports that.
    }
    open.delete(near);
    near.destroy();
  }

  const server = createServer((near) => void carry(near));
  await once(server.listen(path), 'listening');
  return {
    target: `unix://${path}`,
    fault: () => fault,
    naming: { 'grpc.default_authority': url.host, 'grpc.ssl_target_name_override': host },
    close() {
      server.close();
      for (const near of open) near.destroy();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
