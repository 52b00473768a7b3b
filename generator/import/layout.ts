// Which file each kind and each definition goes in. No name from a document reaches a path unchecked.
import { UserError } from '../../runtime/errors/user-error.js';
import { quote } from '../../runtime/values/quote.js';
import { SCHEMAS } from '../read/files.js';
import { groupNameOf } from './choose.js';
import type { FoundKind } from './kinds.js';

const kebabCase = (name: string) =>
  name.replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})/g, '-').toLowerCase();

export function fileOfKind({ group, kind }: FoundKind): string {
  if (!/^([a-z\d][a-z\d.-]*)?$/.test(group))
    throw new UserError(`${quote(group)} is no valid name for a group`);
  if (!/^[A-Za-z][A-Za-z\d-]*$/.test(kind)) throw new UserError(`${quote(kind)} is no valid name for a kind`);
  return `${SCHEMAS}/${groupNameOf(group)}/${kebabCase(kind)}.yaml`;
}

/** A definition's package and its key there, in the characters that both may have. */
export function splitName(name: string): [packageName: string, key: string] {
  const safe = name.replace(/[^\w.-]|^\.|\.$/gu, '_') || '_';
  const dot = safe.lastIndexOf('.');
  return dot < 0 ? ['imported', safe] : [safe.slice(0, dot), safe.slice(dot + 1)];
}

function fileOfDefinition(name: string): string {
  const [packageName, key] = splitName(name);
  return `${SCHEMAS}/definitions/${packageName}/${kebabCase(key)}.yaml`;
}

/** A file, and the definitions that it starts from. */
export interface Holder {
  readonly file: string;
  readonly packageName: string;
  readonly uses: readonly string[];
}

/**
 * Gives each definition a file. One that a single file uses goes in that file, if their packages agree. Any
 * other begins a file of its own, and takes along what only it uses.
 */
export function placeDefinitions(
  kinds: readonly Holder[],
  usesOf: (name: string) => readonly string[],
): Map<string, string> {
  const shared = new Map<string, Holder>();
  for (;;) {
    const known = shared.size;
    const homes = new Map([...shared].map(([name, { file }]) => [name, file]));
    for (const { file, packageName, uses } of [...kinds, ...shared.values()]) {
      const reached = new Set(uses);
      for (const name of reached) {
        if (shared.has(name)) continue;
        const [own] = splitName(name);
        if ((homes.get(name) ?? file) !== file || own !== packageName) {
          shared.set(name, { file: fileOfDefinition(name), packageName: own, uses: usesOf(name) });
        } else {
          homes.set(name, file);
          for (const used of usesOf(name)) reached.add(used);
        }
      }
    }
    if (shared.size === known) return homes;
  }
}
