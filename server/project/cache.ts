import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ignoreInGit, stateFolder } from '../files.js';
import { errorCode } from '../../runtime/errors/system-error.js';

export const cacheFolder = (root: string): string => join(root, stateFolder, 'cache');

/** A record that this package wrote. One that is missing or damaged is only made again. */
export function readRecord<T>(file: string): Partial<T> {
  try {
    // Callers check each member that they use.
    return { ...(JSON.parse(readFileSync(file, 'utf8')) as T) };
  } catch {
    return {};
  }
}

/** Changes whenever the file does, or comes or goes. */
export function stamp(file: string): string {
  try {
    const { size, mtimeMs, ctimeMs } = statSync(file);
    return `${size} ${mtimeMs} ${ctimeMs}`;
  } catch {
    return 'absent';
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

/** The processes that may still load files from the cache. */
export function holders(root: string): number[] {
  const folder = join(cacheFolder(root), 'holders');
  if (!existsSync(folder)) return [];
  return readdirSync(folder).flatMap((name) => {
    if (isRunning(Number(name))) return Number(name);
    rmSync(join(folder, name), { force: true });
    return [];
  });
}

export const holdsCache = (root: string): boolean =>
  existsSync(join(cacheFolder(root), 'holders', String(process.pid)));

/** Keeps other processes from pruning the cache while this one lives, since kinds load on first use. */
export function holdCache(root: string): void {
  const folder = join(cacheFolder(root), 'holders');
  try {
    mkdirSync(folder, { recursive: true });
    ignoreInGit(cacheFolder(root));
    writeFileSync(join(folder, String(process.pid)), '');
    holders(root);
  } catch {
    // A read-only project can still be served from a bundle that is up to date.
  }
}
