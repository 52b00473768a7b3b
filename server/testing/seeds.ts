import { createHash } from 'node:crypto';
import { printJson } from '../../runtime/codecs/json.js';
import type { Flag } from '../flags/values.js';
import { flagName, flags } from '../flags/flags.js';
import type { ServerConfig } from '../options.js';
import type { CrdInput } from './crd-sources.js';
import type { State } from './state.js';

const MAX_SEEDS = 16;

/**
 * The objects that a start came to, for the next one like it. This is all that the servers of a process share:
 * a state never changes, and holds no credential.
 */
const seeds = new Map<string, State>();

const FILE_FLAGS = Object.entries<Flag<unknown>>(flags)
  .filter(([, { placeholder }]) => placeholder === 'file')
  .map(([option]) => `${flagName(option)}=`);

/** Names all that decides a start's objects. Nothing, if a plugin or a flag's file has a say. */
export function seedKey(config: ServerConfig, crds: readonly CrdInput[]): string | undefined {
  const { effectiveFlags, groups, plugins } = config;
  const namesFile = effectiveFlags.some((flag) => FILE_FLAGS.some((start) => flag.startsWith(start)));
  if (namesFile || plugins.length > 0) return undefined;
  const hash = createHash('sha256').update(JSON.stringify([effectiveFlags, groups]));
  for (const crd of crds) hash.update('\0').update('bytes' in crd ? crd.bytes : printJson(crd.object));
  return hash.digest('base64');
}

export const findSeed = (key: string | undefined): State | undefined => (key ? seeds.get(key) : undefined);

export function keepSeed(key: string | undefined, state: State): void {
  if (!key) return;
  seeds.set(key, state);
  for (const oldest of seeds.keys()) if (seeds.size > MAX_SEEDS) seeds.delete(oldest);
}
