import { join } from 'node:path';
import { packageRoot, version } from '../running-copy.js';
import { cacheFolder, readRecord, stamp } from './cache.js';

/** A project's generated code and hooks, compiled so that Node can run them. */
export interface Bundle {
  /** The project and the copy of kindsmith that it was made for; it names files in both. */
  readonly owner: string;
  /** What `generated/index.ts` and the config file became, if the project has them. */
  readonly entries: { readonly groups?: string; readonly config?: string };
  /** Whether it holds code that the generator did not write. */
  readonly hasHooks: boolean;
  /** The stamp of every file that went in or came out. */
  readonly stamps: Readonly<Record<string, string>>;
}

export const bundleRecord = (root: string): string => join(cacheFolder(root), 'bundle.json');

export const bundleOwner = (root: string): string => JSON.stringify([root, packageRoot, version]);

export interface BuildOptions {
  /** Hears of each file that the bundle is made from, also when the build fails. */
  readonly onSource?: (file: string) => void;
  /** Says that nothing else in this process compiles, so the compiler's own process can be ended. */
  readonly isOnlyBuild?: boolean;
}

/** The bundle in the cache, unless it is stale. */
export function findBundle(root: string): Bundle | undefined {
  const { owner, entries, hasHooks = true, stamps } = readRecord<Bundle>(bundleRecord(root));
  if (owner !== bundleOwner(root) || !entries || !stamps) return undefined;
  const isFresh = Object.entries(stamps).every(([file, recorded]) => stamp(file) === recorded);
  return isFresh ? { owner, entries, hasHooks, stamps } : undefined;
}
