import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { etcdPrograms } from './etcd.js';
import { repository } from './project.js';

/** Inputs that are kept beside the repository, such as the corpus of real CRDs. */
export const shared = join(repository, '../shared');

/** The folder that holds the real kube-apiserver and its etcd. */
export const referencePrograms = process.env.KUBE_REFERENCE ?? join(homedir(), '.cache/kube-reference');

const runs = (program, ...args) => spawnSync(program, args, { stdio: 'ignore' }).status === 0;

const probes = {
  chromium: () => runs('chromium', '--version'),
  etcd: () => etcdPrograms.length > 0,
  git: () => runs('git', '--version'),
  'kube-apiserver': () =>
    existsSync(join(shared, 'reference')) &&
    ['etcd', 'kube-apiserver'].every((name) => existsSync(join(referencePrograms, name))) &&
    probes.openssl(),
  kubectl: () => runs('kubectl', 'version', '--client'),
  openssl: () => runs('openssl', 'version'),
  python3: () => runs('python3', '-c', 'import pty'),
  shared: () => existsSync(join(shared, 'corpus')),
};

/** Skips a test, saying what it lacks. With `CI=true` it fails the test instead. */
export function skipForWantOf({ skip, task }, what) {
  if (process.env.CI === 'true') throw new Error(`This test needs ${what}.`);
  console.warn(`Skipped "${task.name}": it needs ${what}.`);
  skip(`needs ${what}`);
}

/** Skips tests that lack any of these things. Use it as `beforeEach(needs('kubectl'))`. */
export function needs(...things) {
  const missing = things.filter((thing) => !probes[thing]());
  const names = missing.map((thing) => (thing === 'shared' ? shared : thing));
  return ({ skip, task }) => {
    if (missing.length > 0) skipForWantOf({ skip, task }, names.join(' and '));
  };
}
