import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { repository } from './project.js';

/** Inputs that are kept beside the repository, such as the corpus of real CRDs. */
export const shared = join(repository, '../shared');

const runs = (program, ...args) => spawnSync(program, args, { stdio: 'ignore' }).status === 0;

const probes = {
  git: () => runs('git', '--version'),
  kubectl: () => runs('kubectl', 'version', '--client'),
  openssl: () => runs('openssl', 'version'),
  shared: () => existsSync(join(shared, 'corpus')),
};

/**
 * Gives a function of a test's context that skips the test, saying why, if something is missing.
 * With `CI=true` it fails the test instead. Use it as `beforeEach(needs('kubectl'))`.
 */
export function needs(...things) {
  const missing = things.filter((thing) => !probes[thing]());
  return ({ skip, task }) => {
    if (missing.length === 0) return;
    const reason = `needs ${missing.map((thing) => (thing === 'shared' ? shared : thing)).join(' and ')}`;
    if (process.env.CI === 'true') throw new Error(`This test ${reason}.`);
    console.warn(`Skipped "${task.name}": ${reason}.`);
    skip(reason);
  };
}
