// The folder that envtest is given as KUBEBUILDER_ASSETS.
import { createHash } from 'node:crypto';
import { accessSync, constants, lstatSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, isAbsolute, join } from 'node:path';
import { UserError } from '../../runtime/errors/user-error.js';
import { readIfPresent, removeIfPresent, writeAtomically } from '../files.js';
import { flagName, flags } from '../flags/flags.js';
import { packageRoot, version } from '../running-copy.js';

const HEADER = '#!/bin/sh\n# Written by "kindsmith envtest".\n';
const MAX_SCRIPT_BYTES = 65_536;

const quoted = (text: string) => `'${text.replaceAll("'", `'\\''`)}'`;

/** envtest reads `--help` to learn which flags to pass. The shell answers, to spare a start of Node. */
function standIn(name: string, taken: readonly string[]): string {
  const title = `${name} stand-in of kindsmith ${version}`;
  const help = [title, '', 'Flags:', ...taken.map((flag) => `  ${flag}`)].join('\n');
  const program = join(packageRoot, 'dist', 'server', 'envtest', `${name}.js`);
  return `${HEADER}case $1 in
  -h | --help) printf '%s\\n' ${quoted(help)}; exit ;;
  --version) printf '%s\\n' ${quoted(title)}; exit ;;
esac
exec ${quoted(process.execPath)} ${quoted(program)} "$PPID" "$@"
`;
}

function isOurs(file: string): boolean {
  const stats = lstatSync(file);
  return stats.isFile() && stats.size < MAX_SCRIPT_BYTES && Boolean(readIfPresent(file)?.startsWith(HEADER));
}

function isForeign(file: string): boolean {
  try {
    return !isOurs(file);
  } catch {
    // It is absent, or else the write that follows tells what is wrong.
    return false;
  }
}

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

/** Passes over our own scripts, which would otherwise call themselves once their folder is on the PATH. */
const findKubectl = () =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, 'kubectl'))
    .find((file) => isAbsolute(file) && isProgram(file) && isForeign(file));

/** One for each Node, kindsmith and kubectl, so that projects never rewrite each other's. */
export function cachedFolder(): string {
  const { XDG_CACHE_HOME: chosen = '' } = process.env;
  const usual = process.platform === 'darwin' ? 'Library/Caches' : '.cache';
  const identity = JSON.stringify([process.execPath, packageRoot, version, findKubectl()]);
  const digest = createHash('sha256').update(identity).digest('hex').slice(0, 16);
  return join(isAbsolute(chosen) ? chosen : join(homedir(), usual), 'kindsmith', 'envtest', digest);
}

function writeScript(file: string, text: string): void {
  if (!isProgram(file) || readIfPresent(file) !== text) writeAtomically(file, text, { mode: 0o755 });
}

/** Replaces only what it wrote itself. Runs may overlap each other, and tests that use the folder. */
export function writeAssets(folder: string): void {
  const standIns = Object.entries({
    etcd: ['--data-dir', '--listen-client-urls'],
    'kube-apiserver': ['--cert-dir', '--enable-garbage-collector', ...Object.keys(flags).map(flagName)],
  });
  const taken = standIns.map(([name]) => join(folder, name)).find(isForeign);
  if (taken) throw new UserError(`${taken} exists and is not kindsmith's; name another folder`);
  for (const [name, names] of standIns) writeScript(join(folder, name), standIn(name, names));

  const [script, kubectl] = [join(folder, 'kubectl'), findKubectl()];
  if (isForeign(script)) return;
  if (kubectl) writeScript(script, `${HEADER}exec ${quoted(kubectl)} "$@"\n`);
  else removeIfPresent(script);
}
