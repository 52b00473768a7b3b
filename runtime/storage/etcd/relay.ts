// gRPC cannot be given a way to dial. So it is led to a socket in a private folder, whose connections are carried on.
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Dial } from '../../registry/rest.js';

export interface Relay {
  /** What gRPC is to connect to. */
  readonly target: string;
  /** Channel options that keep the member's own name in TLS and in requests. */
  readonly naming: Readonly<Record<string, string>>;
  close(): void;
}

export async function openRelay(url: URL, dial: Dial): Promise<Relay> {
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const port = Number(url.port || (url.protocol === 'https:' ? 443 : 80));
  const folder = mkdtempSync(join(tmpdir(), 'kindsmith-'));
  const path = join(folder, 'etcd');
  const open = new Set<Socket>();

  async function carry(near: Socket): Promise<void> {
    open.add(near);
    try {
      await pipeline(near, dial({ host, port }), near);
    } catch {
      // gRPC sees the connection close, and reports that.
    }
    open.delete(near);
    near.destroy();
  }

  const server = createServer((near) => void carry(near));
  await once(server.listen(path), 'listening');
  return {
    target: `unix:${path}`,
    naming: { 'grpc.default_authority': url.host, 'grpc.ssl_target_name_override': host },
    close() {
      server.close();
      for (const near of open) near.destroy();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
