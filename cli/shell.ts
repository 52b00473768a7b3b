import { isAbsolute, relative, sep } from 'node:path';

/** A path as one word of a POSIX shell; relative, if it is within the folder that the shell is in. */
export function shellPath(path: string, folder = '.'): string {
  const near = relative(folder, path);
  const shortest = near.split(sep)[0] === '..' || isAbsolute(near) ? path : near.replace(/^-/, './-');
  return /^[\w@%+:,./-]+$/.test(shortest) ? shortest : `'${shortest.replaceAll("'", String.raw`'\''`)}'`;
}
