import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { build, type BuildFailure, type Message, type OutputFile, type Plugin, stop } from 'esbuild';
import { UserError } from '../../runtime/errors/user-error.js';
import { removeIfPresent, writeAtomically } from '../files.js';
import { installedPackages, runningCopy } from './bundle-imports.js';
import { type BuildOptions, type Bundle, bundleOwner, bundleRecord } from './bundle.js';
import { cacheFolder, holders, stamp } from './cache.js';
import { CONFIG_FILE } from './config.js';

const ENTRIES = { groups: 'generated/index.ts', config: CONFIG_FILE };

const requireForCommonJs = `import { createRequire as __createRequire } from 'node:module';
const require = __createRequire(import.meta.url);`;

const isBuildFailure = (error: unknown): error is BuildFailure => error instanceof Error && 'errors' in error;

const describe = ({ location, text }: Message): string =>
  location ? `${location.file}:${location.line}:${location.column + 1}: ${text}` : text;

/** Files are stamped before they are read, so an edit during the build leaves the bundle stale. */
const noteInputs = (note: (file: string) => void): Plugin => ({
  name: 'note-inputs',
  setup: (build) => build.onLoad({ filter: /.*/, namespace: 'file' }, ({ path }) => void note(path)),
});

async function compile(root: string, outdir: string, note: (file: string) => void): Promise<OutputFile[]> {
  try {
    const { outputFiles } = await build({
      absWorkingDir: root,
      entryPoints: Object.entries(ENTRIES)
        .filter(([, file]) => existsSync(join(root, file)))
        .map(([out, file]) => ({ in: `./${file}`, out })),
      outdir,
      // A name follows from the content, so no file changes under a running server.
      entryNames: '[name].entry.[hash]',
      chunkNames: '[name]-[hash]',
      outExtension: { '.js': '.mjs' },
      bundle: true,
      splitting: true,
      format: 'esm',
      platform: 'node',
      target: 'node20',
      // Leaves out "module", which is for bundlers and which Node may be unable to load.
      conditions: [],
      banner: { js: requireForCommonJs },
      sourcemap: true,
      sourcesContent: false,
      plugins: [runningCopy, installedPackages(note), noteInputs(note)],
      logLevel: 'silent',
      write: false,
    });
    return outputFiles;
  } catch (error) {
    throw isBuildFailure(error) ? new UserError(error.errors.map(describe).join('\n')) : error;
  }
}

/** Removes the files of older bundles, unless another process may need them. */
function prune(root: string, outdir: string, kept: Bundle): void {
  const files = readdirSync(outdir).map((name) => join(outdir, name));
  if (holders(root).some((pid) => pid !== process.pid)) return;
  for (const file of files) if (!Object.hasOwn(kept.stamps, file)) removeIfPresent(file);
}

/**
 * Compiles `generated/`, the config and what they import into the cache, which the caller must hold.
 * With `keepOlder`, the files of earlier bundles stay for servers in this process.
 */
export async function buildBundle(
  root: string,
  options: BuildOptions & { keepOlder: boolean },
): Promise<Bundle> {
  const outdir = join(cacheFolder(root), 'bundle');
  const stamps: Record<string, string> = {};
  const note = (file: string) => void (stamps[file] ??= stamp(file));
  for (const file of ['package.json', 'tsconfig.json', ...Object.values(ENTRIES)]) note(join(root, file));
  const settings = Object.keys(stamps).length;

  const outputs = await compile(root, outdir, (file) => {
    options.onSource?.(file);
    note(file);
  }).finally(() => options.isOnlyBuild && stop());
  const sources = Object.keys(stamps).slice(settings);
  const hasHooks = sources.some((file) => !file.startsWith(join(root, 'generated', sep)));
  const entries: Record<string, string> = {};
  for (const { path, contents } of outputs) {
    if (!existsSync(path) || !readFileSync(path).equals(contents)) writeAtomically(path, contents);
    const name = /(\w+)\.entry\.\w+\.mjs$/.exec(path)?.[1];
    if (name) entries[name] = path;
    note(path);
  }
  const bundle = { owner: bundleOwner(root), entries, hasHooks, stamps };
  writeAtomically(bundleRecord(root), JSON.stringify(bundle));
  if (!options.keepOlder) prune(root, outdir, bundle);
  return bundle;
}
