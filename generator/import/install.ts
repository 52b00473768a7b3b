// Puts imported files into a project: all of them, or none.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { errorReason, isSystemError } from '../../runtime/errors/system-error.js';
import { UserError } from '../../runtime/errors/user-error.js';
import { printable, type Diagnostic } from '../diagnostics.js';
import { readProject, type Project } from '../read/project.js';
import { importKinds, type Imported, type Source } from './import.js';
import type { FoundKind } from './kinds.js';
import { fileOfKind } from './layout.js';

const SHOWN = 20;

function refusal(lines: readonly string[], conclusion: string): UserError {
  const more = lines.length > SHOWN ? [`and ${lines.length - SHOWN} more`] : [];
  return new UserError([...lines.slice(0, SHOWN), ...more, conclusion].join('\n'));
}

/** The project's definitions are used as they are, but for those in files that are to be replaced. */
function plan(project: Project, source: Source, kinds: readonly FoundKind[], force: boolean): Imported {
  const replaced = new Set(force ? importKinds(source, kinds).files.keys() : kinds.map(fileOfKind));
  const kept = [...project.definitions].filter(([, { file }]) => !replaced.has(file));
  return importKinds(source, kinds, new Map(kept.map(([name, { file }]) => [name, file])));
}

/** Adds to `undo` what takes the write back. */
function write(path: string, text: string, undo: (() => void)[]): void {
  const folder = mkdirSync(dirname(path), { recursive: true });
  if (folder) undo.push(() => rmSync(folder, { recursive: true }));
  const former = existsSync(path) ? readFileSync(path) : undefined;
  writeFileSync(path, text, { flag: former ? 'w' : 'wx' });
  undo.push(() => (former ? writeFileSync(path, former) : rmSync(path)));
}

/** Errors that the project had before are not the import's doing. */
function checkResult(root: string, before: Project, written: ReadonlyMap<string, string>): void {
  const keyOf = ({ file, message }: Diagnostic) => `${file}: ${message}`;
  const known = new Set(before.diagnostics.filter(({ file }) => !written.has(file)).map(keyOf));
  const errors = readProject(root).diagnostics.filter(
    (each) => each.severity === 'error' && !known.has(keyOf(each)),
  );
  if (errors.length === 0) return;
  const lines = errors.map(({ file, message }) => printable(`${file}: ${message}`));
  throw refusal(
    lines,
    'the schemas would not pass "generate", so nothing was imported; choose others with --kind',
  );
}

/** The result has only the files that changed. */
export function install(root: string, source: Source, kinds: readonly FoundKind[], force: boolean): Imported {
  const before = readProject(root);
  const { files, notes } = plan(before, source, kinds, force);
  const undo: (() => void)[] = [];
  try {
    const exists = (file: string) => existsSync(join(root, file));
    const changed = new Map(
      [...files].filter(([file, text]) => !exists(file) || readFileSync(join(root, file), 'utf8') !== text),
    );
    const taken = force ? [] : [...changed.keys()].filter(exists);
    if (taken.length > 0)
      throw refusal(
        taken.map((file) => `${file} exists, and differs`),
        'nothing was imported; pass --force to replace files',
      );
    for (const [file, text] of changed) write(join(root, file), text, undo);
    checkResult(root, before, changed);
    return { files: changed, notes };
  } catch (error) {
    for (const step of undo.reverse()) step();
    if (!isSystemError(error)) throw error;
    throw new UserError(printable(`cannot write ${error.path ?? 'the schemas'}: ${errorReason(error)}`));
  }
}
