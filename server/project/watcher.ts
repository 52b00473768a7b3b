import { readdirSync, statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { stamp } from './cache.js';

const POLL_MS = 80;

/** A folder is known by the sources and folders in it, so that an editor's scratch files change nothing. */
function look(path: string): string {
  try {
    if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return stamp(path);
    return readdirSync(path, { withFileTypes: true })
      .filter((entry) => !/^\.|~$/.test(entry.name))
      .filter((entry) => !entry.isFile() || /\.(ya?ml|json|[cm]?[jt]s)$/i.test(entry.name))
      .map(({ name }) => name)
      .sort()
      .join('/');
  } catch {
    return 'unreadable';
  }
}

/**
 * Waits for a change to some files and folders, which need not exist. It polls: change events lose track
 * of a file that an editor replaces, and do not cross into containers and virtual machines.
 */
export class Watcher {
  readonly #seen = new Map<string, string>();

  /** Call it before the path is read, and no edit is missed. */
  readonly add = (path: string): void => {
    if (!this.#seen.has(path)) this.#seen.set(path, look(path));
  };

  /** Resolves once something has changed and then stayed still, or `signal` has aborted. */
  async changed(signal: AbortSignal): Promise<void> {
    const paths = [...this.#seen.keys()];
    const first = [...this.#seen.values()].join('\n');
    let previous = first;
    while (!signal.aborted) {
      const began = performance.now();
      const current = paths.map(look).join('\n');
      if (current !== first && current === previous) return;
      previous = current;
      // In a large project, looking takes no more than a twentieth of the time.
      await sleep(Math.min(Math.max(POLL_MS, 20 * (performance.now() - began)), 1000));
    }
  }
}
