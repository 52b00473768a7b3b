import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { writeAtomically } from '../files.js';
import { cacheFolder, readRecord } from './cache.js';

/** Digests of both folders, as `generate` left them. Times would mislead: git does not keep them. */
interface Generation {
  readonly schemas: string;
  readonly generated: string;
}

const generationRecord = (root: string) => join(cacheFolder(root), 'generation.json');

/** Digests what `read` gives for each file in a folder. */
function digest(folder: string, read: (file: string) => Buffer | string | undefined): string {
  const hash = createHash('sha256');
  try {
    const files = readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => !entry.isDirectory() && !entry.name.startsWith('.'))
      .map((entry) => join(entry.parentPath, entry.name));
    for (const file of files.sort()) {
      const content = read(file);
      if (content !== undefined) hash.update(`\0${relative(folder, file)}\0`).update(content);
    }
  } catch {
    return 'unreadable';
  }
  return hash.digest('hex');
}

/** Of a hooks file, only the names that it exports are wired into generated code. */
function readSchemaFile(file: string): Buffer | string | undefined {
  if (/\.(ya?ml|json)$/i.test(file) || /(?<!\.(hooks|test))\.ts$/.test(file)) return readFileSync(file);
  if (!file.endsWith('.hooks.ts')) return undefined;
  const exports = readFileSync(file, 'utf8').matchAll(/^export (?:async )?(?:function|const) (\w+)/gm);
  return Array.from(exports, ([, name]) => name)
    .sort()
    .join();
}

const digestSchemas = (root: string) => digest(join(root, 'schemas'), readSchemaFile);
const digestGenerated = (root: string) => digest(join(root, 'generated'), (file) => readFileSync(file));

export function recordGeneration(root: string): void {
  const generation: Generation = { schemas: digestSchemas(root), generated: digestGenerated(root) };
  writeAtomically(generationRecord(root), JSON.stringify(generation));
}

/** Whether the schemas have changed since `generate` ran here. After a pull, the output has changed too. */
export function schemasAreNewer(root: string): boolean {
  const { schemas, generated } = readRecord<Generation>(generationRecord(root));
  return schemas !== undefined && schemas !== digestSchemas(root) && generated === digestGenerated(root);
}
