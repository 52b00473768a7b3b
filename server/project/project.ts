import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { UserError } from '../../runtime/errors/user-error.js';
import type { GroupVersionRegistration } from '../../runtime/scheme.js';
import { packageRoot } from '../running-copy.js';
import { type Bundle, findBundle } from './bundle.js';
import { holdCache } from './cache.js';

type Groups = readonly GroupVersionRegistration[];

export const isGenerated = (root: string): boolean => existsSync(join(root, 'generated/index.ts'));

/** The project's code in a form that Node can run. It is compiled only if the last bundle is stale. */
export async function prepareBundle(root: string): Promise<Pick<Bundle, 'entry' | 'hasHooks'>> {
  holdCache(root);
  // kindsmith's own kinds are compiled with the rest of it.
  if (root === packageRoot) return { entry: join(root, 'dist/generated/index.js'), hasHooks: false };
  return findBundle(root) ?? (await import('./build-bundle.js')).buildBundle(root);
}

/** The groups of the project in `root`, which is a real path. A folder that holds no project has none. */
export async function loadGroups(root: string): Promise<Groups> {
  if (!isGenerated(root)) {
    if (!existsSync(join(root, 'schemas'))) return [];
    throw new UserError('schemas/ has not been generated yet; run "kindsmith generate" first');
  }
  const { entry, hasHooks } = await prepareBundle(root);
  // Makes stack traces point into the user's files, at a small cost to each later import.
  if (hasHooks) process.setSourceMapsEnabled(true);
  // The generator wrote this module.
  const { default: groups } = (await import(pathToFileURL(entry).href)) as { default?: Groups };
  if (!Array.isArray(groups)) {
    throw new UserError('generated/index.ts exports no groups; run "kindsmith generate"');
  }
  return groups;
}
