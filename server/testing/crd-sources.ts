import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { UserError } from '../../runtime/errors/user-error.js';
import { isObject, type JsonObject } from '../../runtime/values/json.js';
import { errorCode, errorReason } from '../../runtime/errors/system-error.js';

const EXTENSION = /\.(ya?ml|json)$/i;
const MAX_FILE_MIB = 32;

/** The path or `file:` URL of a file or a folder, or a CustomResourceDefinition. */
export type CrdSource = string | URL | object;

/** `source` is what the user named, which for a file may be its folder. */
export type CrdInput = { readonly source: string } & (
  { readonly file: string; readonly bytes: Buffer } | { readonly object: JsonObject }
);

function reading<T>(path: string, read: (path: string) => T): T {
  try {
    return read(path);
  } catch (error) {
    const code = errorCode(error);
    throw new UserError(
      `${path}: ${code === 'ENOENT' ? 'there is no such file or folder' : `cannot be read: ${errorReason(error)}`}`,
    );
  }
}

const statOf = (path: string) => reading(path, () => statSync(path));

function filesAt(path: string): string[] {
  if (!statOf(path).isDirectory()) return [path];
  const names = reading(path, () => readdirSync(path)).filter(
    (name) => EXTENSION.test(name) && !name.startsWith('.'),
  );
  const files = names
    .sort()
    .map((name) => join(path, name))
    .filter((file) => statOf(file).isFile());
  if (files.length === 0) throw new UserError(`${path}: the folder has no .yaml, .yml or .json file`);
  return files;
}

function bytesOf(file: string): Buffer {
  if (statOf(file).size > MAX_FILE_MIB * 2 ** 20)
    throw new UserError(`${file}: the file is over ${MAX_FILE_MIB} MiB; split it`);
  return reading(file, () => readFileSync(file));
}

/** Reads files, and parses none. */
export function readCrdSources(sources: CrdSource | readonly CrdSource[] = []): CrdInput[] {
  return [sources].flat().flatMap((given: unknown, index): CrdInput[] => {
    const path = given instanceof URL ? fileURLToPath(given) : given;
    if (typeof path === 'string')
      return filesAt(path).map((file) => ({ source: path, file, bytes: bytesOf(file) }));
    if (isObject(given)) return [{ source: `crds[${index}]`, object: given }];
    throw new UserError(`crds[${index}] must be a path, a file URL or a CustomResourceDefinition`);
  });
}
