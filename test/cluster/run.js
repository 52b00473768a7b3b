// `npm run cluster`: the real controller manager and scheduler work on kube-apiserver, then on kindsmith.
// It fails if a step does, or if they complain of something on kindsmith alone.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { connectClient } from '../support/client.js';
import { referencePrograms, shared } from '../support/needs.js';
import { makeProject } from '../support/project.js';
import { complaintsIn, unexpected } from './complaints.js';
import { kindsmith, reference, startControlPlane } from './control-plane.js';
import { runKubelet } from './kubelet.js';
import { openSession } from './session.js';
import { NODES, steps } from './steps.js';

const COMPONENTS = ['kube-controller-manager', 'kube-scheduler'];

function checkPrograms() {
  const build = join(shared, 'reference/build.sh');
  if (!existsSync(build)) throw new Error(`This needs ${join(shared, 'reference')}, which is missing.`);
  const missing = ['etcd', 'kube-apiserver', 'kubectl', ...COMPONENTS].filter(
    (name) => !existsSync(join(referencePrograms, name)),
  );
  if (missing.length > 0)
    throw new Error(
      `Build the missing programs, with Go:\n  ${build} ${referencePrograms} ${missing.join(' ')}`,
    );
}

/** Plays the steps beside the nodes. It ends early if a node or a program does. */
async function playSteps(folder, programs) {
  const client = connectClient(readFileSync(join(folder, 'kubeconfig'), 'utf8'));
  const ending = new AbortController();
  // These addresses are reserved for documentation, and nothing dials them.
  let pods = 0;
  const nextAddress = () => `192.0.2.${++pods}`;
  const kubelets = NODES.map((name) =>
    runKubelet(client, name, nextAddress, ending.signal).catch((error) => ending.abort(error)),
  );
  for (const [name, { exited }] of programs) exited.then(() => ending.abort(new Error(`${name} stopped`)));
  try {
    const session = openSession(folder, client, ending.signal);
    for (const [title, step] of Object.entries(steps)) {
      const started = performance.now();
      await step(session);
      ending.signal.throwIfAborted();
      console.log(`  ok  ${title} (${((performance.now() - started) / 1000).toFixed(1)} s)`);
    }
  } catch (error) {
    throw ending.signal.reason ?? error;
  } finally {
    ending.abort();
    await Promise.all(kubelets);
    client.close();
  }
}

/** Runs one cluster, leaves its logs in the folder, and gives the components' complaints. */
async function runCluster(folder, server) {
  const programs = new Map();
  const stopAll = () => programs.forEach(({ child }) => child.kill());
  process.on('exit', stopAll);
  mkdirSync(folder);
  try {
    await startControlPlane(folder, server, programs);
    await playSteps(folder, programs);
    // Taken before the programs stop, which cuts their requests short.
    return COMPONENTS.flatMap((name) => complaintsIn(programs.get(name).output.stderr));
  } finally {
    for (const [name, program] of [...programs].reverse()) {
      writeFileSync(join(folder, `${name}.log`), program.output.stderr);
      await program.stop();
    }
    process.off('exit', stopAll);
  }
}

/** Gives the number of complaints that only kindsmith drew. */
async function compare(work, controllerChoices) {
  console.log('kube-apiserver');
  const expected = await runCluster(work.path('reference'), reference);
  let faults = 0;
  for (const [index, controllers] of controllerChoices.entries()) {
    console.log(`kindsmith --controllers=${controllers}`);
    const complaints = await runCluster(work.path(`kindsmith-${index + 1}`), kindsmith(controllers));
    const housekeeping = controllers !== 'none';
    for (const { text, times, isRace } of unexpected(complaints, expected, { housekeeping })) {
      if (!isRace) faults++;
      console.log(`  ${isRace ? 'race' : 'FAULT'}  ${times} × ${text}`);
    }
  }
  return faults;
}

for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));
try {
  const { values } = parseArgs({
    options: {
      controllers: { type: 'string', multiple: true, default: ['none', '*'] },
      keep: { type: 'boolean' },
    },
  });
  checkPrograms();
  const work = makeProject();
  console.log(`Logs go to ${work.root}, which is kept after a failure or with --keep.`);
  const faults = await compare(work, values.controllers);
  if (faults > 0) throw new Error(`Errors and warnings that kube-apiserver did not draw: ${faults}`);
  console.log('But for lost races, nothing was logged on kindsmith alone.');
  if (!values.keep) work.remove();
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
