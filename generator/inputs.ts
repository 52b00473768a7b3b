// Finds the files that generation may read, without loading a compiler.
import { existsSync, readdirSync, readFileSync, realpathSync, statSync, type Stats } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join, resolve, sep } from 'node:path';
import { GENERATED } from './output.js';
import { SCHEMAS } from './read/files.js';

export interface Inputs {
  /** The text of each source file, by its path. */
  readonly files: ReadonlyMap<string, string>;
  /** False if something could not be read or followed, such as an alias from `tsconfig.json`. */
  readonly isComplete: boolean;
}

const SOURCE = /\.(ya?ml|json|[cm]?[jt]s)$/i;
const CODE = /\.[cm]?[jt]sx?$/;

/** It may also match in a comment or a string, which costs only a look at a file that is not there. */
const IMPORT = /\b(?:from|import|require)\s*(?:\(\s*)?['"]([^'"\s]+)['"]/g;

/** Every file that a relative import may mean. */
function candidates(path: string): string[] {
  if (CODE.test(path)) return [path.replace(/j(sx?)$/, 't$1'), path.replace(/\.js$/, '.d.ts'), path];
  if (path.endsWith('.json')) return [path];
  return ['.ts', '.d.ts', '.js', `${sep}index.ts`, `${sep}index.js`].map((ending) => path + ending);
}

/** Where the manifest of the package that `specifier` names may be, nearest first. */
function manifests(specifier: string, folder: string): string[] {
  const name = specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
  const here = join(folder, 'node_modules', name, 'package.json');
  const isLast = existsSync(here) || folder === dirname(folder);
  return isLast ? [here] : [here, ...manifests(specifier, dirname(folder))];
}

/**
 * All under `schemas/`, the files in `more`, and what they import; an installed package counts by its
 * manifest. `onPath` hears of each file and folder before it is read, also of those that are missing.
 */
export function findInputs(
  root: string,
  more: readonly string[] = [],
  onPath?: (path: string) => void,
): Inputs {
  const files = new Map<string, string>();
  const folders = new Set<string>();
  const pending = new Set(
    [SCHEMAS, 'tsconfig.json', 'package.json', ...more].map((name) => join(root, name)),
  );
  let isComplete = true;

  function follow(specifier: string, folder: string): void {
    if (isBuiltin(specifier) || /^kindsmith(\/|$)/.test(specifier)) return;
    const isPath = /^[./]/.test(specifier);
    const paths = isPath ? candidates(resolve(folder, specifier)) : manifests(specifier, folder);
    for (const path of paths) if (!path.startsWith(join(root, GENERATED, sep))) pending.add(path);
    // A linked package changes while its manifest stays the same.
    const isInstalled = (path: string) => existsSync(path) && realpathSync(path).includes('node_modules');
    if (!isPath && !paths.some(isInstalled)) isComplete = false;
  }

  function read(path: string, stats: Stats): void {
    if (stats.isFile()) {
      const text = readFileSync(path, 'latin1');
      files.set(path, text);
      if (!CODE.test(path)) return;
      const code = Buffer.from(text, 'latin1').toString();
      for (const [, specifier = ''] of code.matchAll(IMPORT)) follow(specifier, dirname(path));
    } else if (stats.isDirectory() && !folders.has(realpathSync(path))) {
      folders.add(realpathSync(path));
      for (const entry of readdirSync(path, { withFileTypes: true })) {
        const child = join(path, entry.name);
        if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
        if (entry.isSymbolicLink() && !existsSync(child)) isComplete = false;
        if (!entry.isFile() || SOURCE.test(entry.name)) pending.add(child);
      }
    }
  }

  for (const path of pending) {
    onPath?.(path);
    try {
      const stats = statSync(path, { throwIfNoEntry: false });
      if (stats) read(path, stats);
    } catch {
      isComplete = false;
    }
  }
  return { files, isComplete };
}
