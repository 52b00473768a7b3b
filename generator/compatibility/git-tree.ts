// Reads a commit from git's objects alone, so the work tree and the index stay as they are, and no
// hook or filter runs.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { UserError } from '../../runtime/errors/user-error.js';

/** What a schema can be, or import. */
const SOURCE = /\.(ya?ml|json|[cm]?tsx?)$/i;
const MAX_GIB = 1;
const LINK = '120000';
const SUBMODULE = '160000';

interface Entry {
  readonly mode: string;
  readonly id: string;
  readonly path: string;
}

function tryGit(cwd: string, args: readonly string[], input?: string) {
  // A git hook runs with these set, and with them git takes any folder for the top of the work tree.
  const { GIT_DIR, GIT_WORK_TREE, ...env } = process.env;
  const result = spawnSync('git', args, { cwd, env, input, maxBuffer: MAX_GIB * 2 ** 30 });
  if (!result.error) return result;
  const code = 'code' in result.error ? result.error.code : undefined;
  if (code === 'ENOENT') throw new UserError('git is not installed');
  throw new UserError(code === 'ENOBUFS' ? `its sources are over ${MAX_GIB} GiB` : result.error.message);
}

function git(cwd: string, args: readonly string[], input?: string): Buffer {
  const { status, stdout, stderr } = tryGit(cwd, args, input);
  if (status !== 0)
    throw new UserError(
      `git says: ${stderr
        .toString()
        .trim()
        .replace(/^fatal: /, '')}`,
    );
  return stdout;
}

function findCommit(cwd: string, ref: string): string | undefined {
  const { status, stdout } = tryGit(cwd, ['rev-parse', '--verify', '--quiet', `${ref}^{commit}`]);
  const id = stdout.toString().trim();
  return status === 0 && /^[\da-f]+$/.test(id) ? id : undefined;
}

function listEntries(repository: string, commit: string): Entry[] {
  const lines = git(repository, ['ls-tree', '-r', '-z', '--full-tree', commit]).toString().split('\0');
  return lines.filter(Boolean).flatMap((line) => {
    const tab = line.indexOf('\t');
    const [mode = '', , id = ''] = line.slice(0, tab).split(' ');
    const path = line.slice(tab + 1);
    return path.split(/[/\\]/).includes('..') ? [] : [{ mode, id, path }];
  });
}

function readBlobs(repository: string, entries: readonly Entry[]): (Entry & { content: Buffer })[] {
  const output = git(repository, ['cat-file', '--batch'], entries.map(({ id }) => `${id}\n`).join(''));
  let offset = 0;
  return entries.map((entry) => {
    const start = output.indexOf('\n', offset) + 1;
    const size = Number(output.toString('latin1', offset, start).split(' ')[2]);
    if (Number.isNaN(size)) throw new UserError(`this clone lacks the content of ${entry.path}`);
    offset = start + size + 1;
    return { ...entry, content: output.subarray(start, start + size) };
  });
}

/** Writes a commit's source files, and gives its links, which are made last so that nothing is written through one. */
function writeFiles(repository: string, commit: string, folder: string): [path: string, target: string][] {
  const entries = listEntries(repository, commit);
  const wanted = entries.filter(
    ({ mode, path }) => mode === LINK || (mode !== SUBMODULE && SOURCE.test(path)),
  );
  const links: [string, string][] = [];
  for (const { mode, path, content } of readBlobs(repository, wanted)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    if (mode === LINK) links.push([join(folder, path), content.toString()]);
    else writeFileSync(join(folder, path), content);
  }
  for (const { id, path } of entries.filter(({ mode }) => mode === SUBMODULE)) {
    const inner = join(repository, path);
    const isAtHand = existsSync(join(inner, '.git')) && findCommit(inner, id);
    if (isAtHand) links.push(...writeFiles(inner, id, join(folder, path)));
    else if (path.split('/').includes('schemas'))
      throw new UserError(`the submodule ${path} lacks commit ${id}`);
  }
  return links;
}

/**
 * Writes into `folder` the sources that the repository around `root` had at `ref`, and gives the
 * project's place among them. Installed packages, and links that leave the repository, are today's.
 */
export function exportRef(root: string, ref: string, folder: string): string {
  const ask = (flag: string) => git(root, ['rev-parse', flag]).toString().replace(/\n$/, '');
  const [repository, prefix] = [ask('--show-toplevel'), ask('--show-prefix')];
  const commit = findCommit(root, ref);
  if (!commit) throw new UserError('git knows no such commit. In a shallow clone, fetch it first');

  const links = writeFiles(repository, commit, folder);
  const steps = prefix.split('/');
  for (const parent of steps.map((_, index) => join(...steps.slice(0, index), 'node_modules'))) {
    const [ours, theirs] = [join(folder, parent), join(repository, parent)];
    if (existsSync(theirs) && existsSync(dirname(ours)) && !existsSync(ours))
      symlinkSync(theirs, ours, 'junction');
  }
  for (const [path, target] of links) {
    const inTree = relative(folder, resolve(dirname(path), target));
    const leaves = !isAbsolute(target) && inTree.split(sep)[0] === '..';
    const place = dirname(join(repository, relative(folder, path)));
    if (!existsSync(path)) symlinkSync(leaves ? resolve(place, target) : target, path);
  }
  return join(folder, prefix);
}
