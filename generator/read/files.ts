import { readdirSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { errorCode, errorReason } from '../../runtime/errors/system-error.js';
import type { Diagnostic } from '../diagnostics.js';

export const SCHEMAS = 'schemas';
export const SCHEMA_EXTENSION = /\.(ya?ml|json)$/i;
/** TypeScript that may declare kinds, or types for them. */
export const TYPESCRIPT_SOURCE = /(?<!\.(hooks|d|test))\.ts$/;

export function unreadable(file: string, error: unknown): Diagnostic {
  const code = errorCode(error);
  const broken = code === 'ENOENT' || code === 'ELOOP';
  return {
    severity: 'error',
    file,
    message: broken ? 'the link leads nowhere' : `cannot be read: ${errorReason(error)}`,
    advice: broken ? 'Mend or remove it.' : 'Check its permissions.',
  };
}

/**
 * The schema files of a project, relative to its root, by their real paths. Links are followed last, and
 * never to what was already seen, so a file is listed once, and under its own name if it has one here.
 */
export function findSchemaFiles(root: string, diagnostics: Diagnostic[]): Map<string, string> {
  const files = new Map<string, string>();
  const folders = new Set<string>();
  const links = [SCHEMAS];

  function enter(folder: string): void {
    const entries = readdirSync(join(root, folder), { withFileTypes: true });
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
      const path = `${folder}/${entry.name}`;
      if (entry.isSymbolicLink()) links.push(path);
      else visit(path);
    }
  }

  function visit(path: string): void {
    try {
      const real = realpathSync.native(join(root, path));
      const stats = statSync(real);
      const isSource = SCHEMA_EXTENSION.test(path) || TYPESCRIPT_SOURCE.test(path);
      if (stats.isFile() && isSource && !files.has(real)) files.set(real, path);
      if (!stats.isDirectory() || folders.has(real)) return;
      folders.add(real);
      enter(path);
    } catch (error) {
      diagnostics.push(unreadable(path, error));
    }
  }

  for (const link of links) visit(link);
  return files;
}
