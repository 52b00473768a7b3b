import { setTimeout as sleep } from 'node:timers/promises';
import type { Assembly } from './assembly/assemble.js';
import type { Listener } from './listener.js';

/** Takes a step of shutting down. Steps run in the reverse of the order in which they were given. */
export type Defer = (step: () => Promise<void> | void) => void;

/** `close` runs every deferred step once, however often it is called, and then throws the first error of any. */
export function shutdownSteps(): { defer: Defer; close: () => Promise<void> } {
  const steps: Parameters<Defer>[0][] = [];
  let closing: Promise<void> | undefined;
  async function run(): Promise<void> {
    const errors: unknown[] = [];
    for (const step of steps.toReversed()) {
      try {
        await step();
      } catch (error) {
        errors.push(error);
      }
    }
    if (errors.length > 0) throw errors[0];
  }
  return { defer: (step) => steps.push(step), close: () => (closing ??= run()) };
}

/** Takes a server from serving to having no connections. Its plugins and their clients still work afterwards. */
export async function withdraw({ api, plugins }: Assembly, listener: Listener, delay: number): Promise<void> {
  api.failReadiness();
  await Promise.all([plugins.announceShutdown(), delay > 0 && sleep(delay)]);
  await listener.close(api.drain());
}
