// The shell commands that start the servers under measurement. `{dir}` stands for the data folder.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { cli, succeed } from '../support/commands.js';
import { freePorts } from '../support/etcd.js';
import { referencePrograms, shared } from '../support/needs.js';
import { kind } from './workload.mjs';

const reference = join(shared, 'reference');
const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;
const line = (...words) => words.map(quoted).join(' ');

function buildMissing(...names) {
  const missing = names.filter((name) => !existsSync(join(referencePrograms, name)));
  if (missing.length === 0) return;
  const build = join(reference, 'build.sh');
  if (spawnSync(build, [referencePrograms, ...missing], { stdio: 'inherit' }).status !== 0)
    throw new Error(`${referencePrograms} lacks ${missing.join(' and ')}, which ${build} did not build`);
}

/** Starts kube-apiserver and etcd, which are built first if need be. */
export function referenceCommand() {
  if (!existsSync(reference))
    throw new Error(`kube-apiserver is started by ${reference}, which is missing; try --alone`);
  buildMissing('etcd', 'kube-apiserver');
  return line('node', join(reference, 'start.mjs'), referencePrograms, '{dir}', '--bare');
}

export async function generateGadgets(project) {
  project.write({ 'schemas/gadget.json': JSON.stringify(kind) });
  await succeed(process.execPath, [cli, 'generate'], { cwd: project.root });
}

export function kindsmithCommand(project, { flags = [], nodeFlags = [] } = {}) {
  const serve = ['serve', '--kubernetes', '--data-dir', '{dir}', '--secure-port', '0', ...flags];
  return `cd ${quoted(project.root)} && exec ${line('node', ...nodeFlags, cli, ...serve)}`;
}

/** Starts kindsmith together with kube-apiserver's etcd, which gets the flags that it has there. */
export async function kindsmithOnEtcdCommand(project) {
  buildMissing('etcd');
  const [client, peer] = (await freePorts(2)).map((port) => `http://127.0.0.1:${port}`);
  const etcd = line(
    join(referencePrograms, 'etcd'),
    '--data-dir={dir}/etcd',
    `--listen-client-urls=${client}`,
    `--advertise-client-urls=${client}`,
    `--listen-peer-urls=${peer}`,
    '--watch-progress-notify-interval=5s',
  );
  return `${etcd} >'{dir}/etcd.log' 2>&1 & ${kindsmithCommand(project, { flags: ['--etcd-servers', client] })}`;
}
