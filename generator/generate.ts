import { GenerationCache } from './cache.js';
import type { Diagnostic } from './diagnostics.js';
import { missingHooks, readHooks, sharedClaims } from './hooks.js';
import { applyChanges, planChanges, withManifest } from './output.js';
import { readProject } from './read/project.js';

export interface Generation {
  readonly diagnostics: readonly Diagnostic[];
  readonly kinds: number;
  readonly written: readonly string[];
  readonly removed: readonly string[];
}

const hasError = (diagnostics: readonly Diagnostic[]) =>
  diagnostics.some(({ severity }) => severity === 'error');

/** Loads the generator's packages, which take a second, ahead of the first run that needs them. */
export async function warmUp(): Promise<void> {
  await Promise.all([import('./emit/project.js'), import('ts-morph')]);
}

/** Reads `root/schemas` and writes `root/generated`. With `check`, or after any error, nothing is touched. */
export async function generate(root: string, { check }: { check: boolean }): Promise<Generation> {
  const cache = new GenerationCache(root);
  const unchanged = cache.unchanged();
  if (unchanged) return { ...unchanged, written: [], removed: [] };

  const { kinds, diagnostics } = readProject(root);
  const failed = () => ({ diagnostics, kinds: kinds.length, written: [], removed: [] });
  const hooks = await readHooks(root, kinds, diagnostics);
  diagnostics.push(
    ...kinds.flatMap((kind) => missingHooks(kind, hooks.get(kind))),
    ...sharedClaims(hooks, kinds),
  );
  if (hasError(diagnostics)) return failed();

  const { emit } = await import('./emit/project.js');
  const hooked = kinds.map((kind) => ({ ...kind, hooks: hooks.get(kind) }));
  const output = withManifest(emit(hooked, cache.reuse));
  const changes = planChanges(root, output, diagnostics);
  if (hasError(diagnostics)) return failed();

  if (!check) {
    applyChanges(root, changes);
    cache.save(output, { diagnostics, kinds: kinds.length });
  }
  return { diagnostics, kinds: kinds.length, written: [...changes.write.keys()], removed: changes.remove };
}
