import { resolve } from 'node:path';
import { UserError } from '../runtime/errors/user-error.js';
import { cachedFolder, writeAssets } from '../server/envtest/assets.js';

/** Prints the folder and nothing else, so that a shell can substitute it. */
export function envtest(named: string | undefined): void {
  if (process.platform === 'win32') throw new UserError('kindsmith envtest needs a POSIX shell; use WSL');
  if (named === '') throw new UserError("the folder's name is empty; leave it out to use the cache");
  const folder = named === undefined ? cachedFolder() : resolve(named);
  writeAssets(folder);
  console.log(folder);
}
