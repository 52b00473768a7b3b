import { cpSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { run } from './commands.js';
import { skipForWantOf } from './needs.js';
import { repository, testProject } from './project.js';

/** The package's source as a fresh clone has it, and dist/ if `built`, in a folder that goes when the test ends. */
export function copySource({ built = false } = {}) {
  const copy = testProject();
  const leftOut = ['.git', '.kindsmith', 'node_modules', 'test', ...(built ? [] : ['dist'])];
  cpSync(repository, copy.root, {
    recursive: true,
    filter: (path) => !leftOut.includes(relative(repository, path)),
  });
  return copy;
}

/**
 * Installs kindsmith from a tarball or a git URL, and gives the path of its command. Its dependencies are
 * held to the versions in our lock file, which `npm ci` has left in npm's cache.
 */
export async function install(context, project, source) {
  const { packages } = JSON.parse(readFileSync(join(repository, 'package-lock.json'), 'utf8'));
  project.write({
    'package.json': '{ "type": "module" }',
    'package-lock.json': JSON.stringify({ lockfileVersion: 3, packages: { ...packages, '': {} } }),
  });
  const env = { npm_config_offline: 'true', npm_config_audit: 'false', npm_config_update_notifier: 'false' };
  const { code, stderr } = await run('npm', ['install', source], { cwd: project.root, env });
  if (stderr.includes('ENOTCACHED')) skipForWantOf(context, `the dependencies in npm's cache; run "npm ci"`);
  if (code !== 0) throw new Error(`npm install ${source} exited with ${code}:\n${stderr}`);
  return project.path('node_modules/.bin/kindsmith');
}
