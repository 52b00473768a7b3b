// Installs the dependencies, unless node_modules already holds what the lock file names.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const read = (file) => JSON.parse(readFileSync(file, 'utf8'));

function isInstalled([folder, { version, optional }]) {
  const manifest = `${folder}/package.json`;
  return existsSync(manifest) ? read(manifest).version === version : optional;
}

const wanted = Object.entries(read('package-lock.json').packages).filter(([folder]) => folder !== '');

// npm writes its own lock file last, so an interrupted install lacks it.
if (!existsSync('node_modules/.package-lock.json') || !wanted.every(isInstalled)) {
  process.exitCode = spawnSync('npm ci --include=dev', { shell: true, stdio: 'inherit' }).status ?? 1;
}
