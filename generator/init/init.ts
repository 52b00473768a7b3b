import { lstatSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { UserError } from '../../runtime/errors/user-error.js';
import { type StarterFile, starterFiles } from './starter.js';

interface InitResult {
  readonly created: readonly string[];
  /** Files that were already there, with other content. */
  readonly kept: readonly StarterFile[];
}

/** A name that npm accepts, after the folder's. */
function packageName(root: string): string {
  const words = basename(root)
    .toLowerCase()
    .match(/[a-z0-9]+/g);
  const name = words?.join('-').slice(0, 200);
  return name === undefined || name === 'kindsmith' ? 'my-api' : name;
}

function compare(path: string, text: string): 'absent' | 'same' | 'different' {
  if (!lstatSync(path, { throwIfNoEntry: false })) return 'absent';
  const isFile = statSync(path, { throwIfNoEntry: false })?.isFile();
  return isFile && readFileSync(path, 'utf8') === text ? 'same' : 'different';
}

/** Writes the files of a new project that `root` lacks, and changes none that it has. */
export function initProject(root: string, source: string): InitResult {
  const created: string[] = [];
  const kept: StarterFile[] = [];
  for (const starter of starterFiles(packageName(root), source)) {
    if (kept.some(({ file }) => file === starter.belongsTo)) continue;
    const path = join(root, starter.file);
    try {
      const state = compare(path, starter.text);
      if (state === 'different') kept.push(starter);
      if (state !== 'absent') continue;
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, starter.text, { flag: 'wx' });
      created.push(starter.file);
    } catch (error) {
      throw new UserError(`cannot create ${path}: ${error instanceof Error ? error.message : String(error)}`);
    }
  }
  return { created, kept };
}
