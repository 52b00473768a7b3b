import type { Diagnostic } from './diagnostics.js';
import { missingHooks, readHooks } from './hooks.js';
import { applyChanges, planChanges } from './output.js';
import { readProject } from './read/project.js';

export interface Generation {
  readonly diagnostics: readonly Diagnostic[];
  readonly kinds: number;
  readonly written: readonly string[];
  readonly removed: readonly string[];
}

const hasError = (diagnostics: readonly Diagnostic[]) =>
  diagnostics.some(({ severity }) => severity === 'error');

/** Reads `root/schemas` and writes `root/generated`. With `check`, or after any error, nothing is touched. */
export async function generate(root: string, { check }: { check: boolean }): Promise<Generation> {
  const { kinds, diagnostics } = readProject(root);
  const failed = () => ({ diagnostics, kinds: kinds.length, written: [], removed: [] });
  const hooks = await readHooks(root, kinds, diagnostics);
  diagnostics.push(...kinds.flatMap((kind) => missingHooks(kind, hooks.get(kind))));
  if (hasError(diagnostics)) return failed();

  const { emit } = await import('./emit/project.js');
  const changes = planChanges(
    root,
    emit(kinds.map((kind) => ({ ...kind, hooks: hooks.get(kind) }))),
    diagnostics,
  );
  if (hasError(diagnostics)) return failed();

  if (!check) applyChanges(root, changes);
  return { diagnostics, kinds: kinds.length, written: [...changes.write.keys()], removed: changes.remove };
}
