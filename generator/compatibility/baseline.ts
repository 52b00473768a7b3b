import { mkdtempSync, realpathSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { UserError } from '../../runtime/errors/user-error.js';
import { SCHEMAS } from '../read/files.js';
import { readProject, type Project } from '../read/project.js';
import { exportRef } from './git-tree.js';

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

function exportOrExplain(root: string, ref: string, folder: string): string {
  try {
    if (ref.startsWith('-')) throw new UserError('a git ref cannot start with "-"');
    return exportRef(root, ref, folder);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const asFolder = isFolder(resolve(root, ref))
      ? `the folder has no ${SCHEMAS}/`
      : 'there is no such folder';
    throw new UserError(`cannot read "${ref}": ${asFolder}, and ${error.message}`);
  }
}

/** The project as `ref` has it. That is a folder if one of its name has schemas, and otherwise a git ref. */
export function readBaseline(root: string, ref: string): Project {
  if (ref === '') throw new UserError('--against is empty; give a git ref or a folder');
  if (isFolder(resolve(root, ref, SCHEMAS))) return readProject(resolve(root, ref));
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'kindsmith-check-')));
  try {
    const former = exportOrExplain(root, ref, folder);
    if (!isFolder(join(former, SCHEMAS)))
      throw new UserError(`at "${ref}" this folder has no ${SCHEMAS}/ to compare with`);
    return readProject(former);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
