import { setTimeout as sleep } from 'node:timers/promises';
import type { Assembly } from './assembly/assemble.js';
import type { Listener } from './listener.js';

/** Takes a server from serving to having no connections. Its plugins and their clients still work afterwards. */
export async function withdraw({ api, plugins }: Assembly, listener: Listener, delay: number): Promise<void> {
  api.failReadiness();
  await Promise.all([plugins.announceShutdown(), delay > 0 && sleep(delay)]);
  await listener.close(api.drain());
}
