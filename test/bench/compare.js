// `npm run bench`: one workload against kube-apiserver, then against kindsmith. It takes bench.mjs's flags,
// and `--alone` to leave kube-apiserver out.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { cli, succeed } from '../support/commands.js';
import { shared } from '../support/needs.js';
import { makeProject } from '../support/project.js';

const bench = join(import.meta.dirname, 'bench.mjs');
const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;

/** The command that starts kube-apiserver and etcd, which are built first if need be. */
function referenceCommand() {
  const programs = process.env.KUBE_REFERENCE ?? join(homedir(), '.cache/kube-reference');
  const reference = join(shared, 'reference');
  if (!existsSync(reference))
    throw new Error(`kube-apiserver is started by ${reference}, which is missing; try --alone`);
  const missing = ['etcd', 'kube-apiserver'].filter((name) => !existsSync(join(programs, name)));
  if (missing.length > 0)
    spawnSync(join(reference, 'build.sh'), [programs, ...missing], { stdio: 'inherit' });
  return `node ${quoted(join(reference, 'start.mjs'))} ${quoted(programs)} {dir} --bare`;
}

const flags = process.argv.slice(2).filter((flag) => flag !== '--alone');
const subjects = process.argv.includes('--alone') ? [] : [referenceCommand()];
const project = makeProject();
try {
  await succeed(process.execPath, [bench, '--schemas', project.path('schemas')]);
  await succeed(process.execPath, [cli, 'generate'], { cwd: project.root });
  subjects.push(
    `cd ${quoted(project.root)} && exec node ${quoted(cli)} serve --data-dir {dir} --secure-port 0`,
  );
  process.exitCode =
    spawnSync(process.execPath, [bench, ...flags, ...subjects], { stdio: 'inherit' }).status ?? 1;
} finally {
  project.remove();
}
