// `npm run bench`: one workload against kube-apiserver, then against kindsmith. It takes bench.mjs's flags,
// `--alone` to leave kube-apiserver out, and `--etcd` to keep kindsmith's objects in etcd too.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { makeProject } from '../support/project.js';
import { generateGadgets, kindsmithCommand, kindsmithOnEtcdCommand, referenceCommand } from './commands.js';

const bench = join(import.meta.dirname, 'bench.mjs');
const words = process.argv.slice(2);
const flags = words.filter((word) => word !== '--alone' && word !== '--etcd');
const subjects = words.includes('--alone') ? [] : [referenceCommand()];
const project = makeProject();
try {
  await generateGadgets(project);
  if (words.includes('--etcd')) {
    flags.unshift('--bound=1');
    subjects.push(await kindsmithOnEtcdCommand(project));
  } else subjects.push(kindsmithCommand(project));
  process.exitCode =
    spawnSync(process.execPath, [bench, ...flags, ...subjects], { stdio: 'inherit' }).status ?? 1;
} finally {
  project.remove();
}
