// Where generated files go, and what the things in them are called.
import { posix } from 'node:path';
import type { KindModel } from '../../runtime/model/model.js';
import { GENERATED } from '../output.js';

export const versionFolder = (group: string, version: string): string =>
  `${GENERATED}/${group || 'core'}/${version}`;

export const kindFolder = ({ group, names }: KindModel, version: string): string =>
  `${versionFolder(group, version)}/${names.kind.toLowerCase()}`;

/** A definition's full name is its package, a dot, and its own name. */
export const packageOf = (definition: string): string => definition.slice(0, definition.lastIndexOf('.'));

export const packageFolder = (name: string): string =>
  `${GENERATED}/definitions/${name.replace(/^\.|^$/, '_')}`;

/** How a file in `folder` imports the TypeScript file `file`. */
export function importPath(folder: string, file: string): string {
  const path = posix.relative(folder, file).replace(/\.ts$/, '.js');
  return path.startsWith('../') ? path : `./${path}`;
}

/** No reserved word begins with a capital. */
export function typeName(name: string): string {
  return name
    .replace(/\W/g, '_')
    .replace(/^[a-z]/, (letter) => letter.toUpperCase())
    .replace(/^(?=\d|$)/, '_');
}

/** `shop.example.com/v1` as `shopExampleComV1`. */
export function camelCase(text: string): string {
  return text
    .replace(/[^A-Za-z0-9]+(.)?/g, (_, letter: string = '') => letter.toUpperCase())
    .replace(/^(?=\d)/, '_');
}

/** A distinct identifier for each key: `wish(key)`, with a number after it where that is taken. */
export function distinctNames(
  keys: Iterable<string>,
  wish: (key: string) => string,
): (key: string) => string {
  const names = new Map<string, string>();
  const taken = new Set<string>();
  for (const key of new Set(keys)) {
    let name = wish(key);
    for (let count = 2; taken.has(name); count++) name = `${wish(key)}_${count}`;
    taken.add(name);
    names.set(key, name);
  }
  return (key) => names.get(key) ?? wish(key);
}
