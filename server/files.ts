import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { UserError } from '../runtime/errors/user-error.js';
import { errorCode, errorReason } from '../runtime/errors/system-error.js';

/** What kindsmith keeps in a project, out of version control. */
export const stateFolder = '.kindsmith';

export function readIfPresent(file: string): string | undefined {
  try {
    return readFileSync(file, 'utf8');
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw new UserError(`cannot read ${file}: ${errorReason(error)}`);
  }
}

export function removeIfPresent(file: string): void {
  try {
    rmSync(file, { force: true });
  } catch (error) {
    throw new UserError(`cannot remove ${file}: ${errorReason(error)}`);
  }
}

/** A reader finds the whole file or none of it; with `flush`, also after a loss of power. */
export function writeAtomically(
  file: string,
  contents: string | Uint8Array,
  options: { mode?: number; flush?: boolean } = {},
): void {
  const draft = `${file}.${randomUUID()}.tmp`;
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(draft, contents, options);
    renameSync(draft, file);
  } catch (error) {
    if (existsSync(draft)) rmSync(draft);
    throw new UserError(`cannot write ${file}: ${errorReason(error)}`);
  }
}

/** If `folder` is directly in a state folder, makes git ignore all of that. */
export function ignoreInGit(folder: string): void {
  const parent = dirname(folder);
  const file = join(parent, '.gitignore');
  if (basename(parent) === stateFolder && !existsSync(file)) writeAtomically(file, '*\n');
}
