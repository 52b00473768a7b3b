import { readFile } from 'node:fs/promises';

const POLL_MS = 1000;

/**
 * Calls `load` after a second, and then whenever the content of the files has changed, until the result is called.
 * Reading them again and again sees through swapped links and mounts, of which a watch is not told.
 */
export function followFiles(
  files: readonly string[],
  load: () => void,
  report: (error: unknown) => void,
): () => void {
  if (files.length === 0) return () => {};
  let seen: string | undefined;
  let stopped = false;

  async function poll() {
    const texts = await Promise.all(files.map((file) => readFile(file, 'latin1').catch(() => '')));
    if (stopped) return;
    timer.refresh();
    const content = texts.join('\0');
    if (content === seen) return;
    seen = content;
    load();
  }

  const timer = setTimeout(() => void poll().catch(report), POLL_MS).unref();
  return () => {
    stopped = true;
    clearTimeout(timer);
  };
}
