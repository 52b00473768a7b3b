import { relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { UserError } from '../../runtime/errors/user-error.js';
import { stateFolder } from '../files.js';

/** The innermost place in the project's own files that an error passed through, such as `lib/price.ts:3:9`. */
function placeOf(root: string, error: unknown): string | undefined {
  const frames = (error instanceof Error && error.stack?.match(/(?<=^ +at ).*/gm)) || [];
  return frames
    .map((frame) => frame.replace(/^async /, '').replace(/^[^(/]* \((.*)\)$/, '$1'))
    .map((place) => (place.startsWith('file:') ? fileURLToPath(place) : place))
    .filter((place) => place.startsWith(root + sep))
    .map((place) => relative(root, place))
    .find((place) => !place.split(sep).some((part) => part === 'node_modules' || part === stateFolder));
}

/** What a project's code threw, as a line that begins with where; `fallback` stands in for an unknown place. */
export function thrownIn(root: string, fallback: string, cause: unknown): UserError {
  return new UserError(`${placeOf(root, cause) ?? fallback}: ${String(cause)}`, { cause });
}
