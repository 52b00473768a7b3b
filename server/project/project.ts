import { existsSync } from 'node:fs';
import { join, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { UserError } from '../../runtime/errors/user-error.js';
import { packageRoot } from '../running-copy.js';
import { type BuildOptions, type Bundle, findBundle } from './bundle.js';
import { cacheFolder, holdCache, holdsCache } from './cache.js';
import { type CompleteConfig, CONFIG_FILE, readConfig } from './config.js';
import { thrownIn } from './thrown.js';

/** A project's config, with its own groups ahead of those that the config adds. */
export type Project = CompleteConfig;

const EMPTY: Project = { options: {}, groups: [], plugins: [] };

export const isGenerated = (root: string): boolean => existsSync(join(root, 'generated/index.ts'));

export const isProject = (root: string): boolean =>
  isGenerated(root) || ['schemas', CONFIG_FILE].some((name) => existsSync(join(root, name)));

export function checkProject(folder: string): void {
  if (!isProject(folder))
    throw new UserError(`${folder} is no project: it has no schemas/, generated/ or kindsmith.config.ts`);
}

/** The project's code in a form that Node can run. It is compiled only if the last bundle is stale. */
export async function prepareBundle(
  root: string,
  options: BuildOptions = {},
): Promise<Pick<Bundle, 'entries' | 'hasHooks'>> {
  const keepOlder = holdsCache(root);
  holdCache(root);
  // kindsmith's own kinds are compiled with the rest of it.
  if (root === packageRoot)
    return { entries: { groups: join(root, 'dist/generated/index.js') }, hasHooks: false };

  const outputs = [join(root, 'generated', sep), cacheFolder(root)];
  const onSource = (file: string) => {
    if (!outputs.some((folder) => file.startsWith(folder))) options.onSource?.(file);
  };
  const found = findBundle(root);
  Object.keys(found?.stamps ?? {}).forEach(onSource);
  return found ?? (await import('./build-bundle.js')).buildBundle(root, { ...options, onSource, keepOlder });
}

async function defaultExport(root: string, source: string, compiled: string): Promise<unknown> {
  try {
    return (await import(pathToFileURL(compiled).href)).default;
  } catch (error) {
    throw thrownIn(root, source, error);
  }
}

/** Loads the project in `root`, which is a real path. A folder that holds no project gives an empty one. */
export async function loadProject(root: string, options?: BuildOptions): Promise<Project> {
  if (!isProject(root)) return EMPTY;
  if (!isGenerated(root) && existsSync(join(root, 'schemas'))) {
    throw new UserError('schemas/ has not been generated yet; run "kindsmith generate" first');
  }
  const { entries, hasHooks } = await prepareBundle(root, options);
  // Makes stack traces point into the user's files, at a small cost to each later import.
  if (hasHooks || entries.config) process.setSourceMapsEnabled(true);
  const groups = entries.groups ? await defaultExport(root, 'generated/index.ts', entries.groups) : [];
  if (!Array.isArray(groups)) {
    throw new UserError('generated/index.ts exports no groups; run "kindsmith generate"');
  }
  const config = entries.config
    ? readConfig(root, await defaultExport(root, CONFIG_FILE, entries.config))
    : EMPTY;
  return { ...config, groups: [...groups, ...config.groups] };
}

/** Kinds load on first use. This finds out now whether a hooks file throws as it is imported. */
export async function loadEveryKind(root: string, { groups }: Project): Promise<void> {
  for (const resource of groups.flatMap(({ resources }) => resources)) {
    await resource.load().catch((error: unknown) => {
      throw thrownIn(root, `the hooks of ${resource.kind}`, error);
    });
  }
}
