import { existsSync, lstatSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { errorReason } from '../../runtime/errors/system-error.js';
import { UserError } from '../../runtime/errors/user-error.js';
import { starterFiles } from './starter.js';

interface KeptFile {
  readonly file: string;
  readonly advice: string | undefined;
}

interface InitResult {
  readonly created: readonly string[];
  /** Files that were already there, with other content. */
  readonly kept: readonly KeptFile[];
}

/** A name that npm accepts, after the folder's. */
function packageName(root: string): string {
  const words = basename(root)
    .toLowerCase()
    .match(/[a-z0-9]+/g);
  const name = words?.join('-').slice(0, 200);
  return name === undefined || name === 'kindsmith' ? 'my-api' : name;
}

/** Nothing if the path is free, and no text if what is there is no file. */
function textAt(path: string): string | undefined {
  if (!lstatSync(path, { throwIfNoEntry: false })) return undefined;
  return statSync(path, { throwIfNoEntry: false })?.isFile() ? readFileSync(path, 'utf8') : '';
}

/** Writes the files of a new project that `root` lacks, and changes none that it has. */
export function initProject(root: string, source: string): InitResult {
  if (existsSync(root) && !statSync(root).isDirectory())
    throw new UserError(`${root} is a file, not a folder`);
  const created: string[] = [];
  const kept: KeptFile[] = [];
  for (const starter of starterFiles(packageName(root), source)) {
    if (kept.some(({ file }) => file === starter.belongsTo)) continue;
    const path = join(root, starter.file);
    try {
      const present = textAt(path);
      if (present !== undefined) {
        if (present !== starter.text) kept.push({ file: starter.file, advice: starter.advise?.(present) });
        continue;
      }
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, starter.text, { flag: 'wx' });
      created.push(starter.file);
    } catch (error) {
      throw new UserError(`cannot create ${path}: ${errorReason(error)}`);
    }
  }
  return { created, kept };
}
