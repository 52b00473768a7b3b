// A server under measurement: a shell command in a process group of its own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { connect, until } from './load.js';

/** CPU seconds and resident MB of a process group, without the reference's launcher. */
function usage(group) {
  const total = { cpu: 0, memory: 0 };
  for (const pid of readdirSync('/proc').filter((name) => /^\d+$/.test(name))) {
    try {
      const stat = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1).split(' ').map(Number);
      if (stat[2] !== group || readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes('start.mjs')) continue;
      total.cpu += (stat[11] + stat[12]) / 100;
      total.memory += (stat[21] * 4096) / 1e6;
    } catch {
      // The process ended meanwhile.
    }
  }
  return total;
}

/** Resolves once the server is ready. `command` gets `folder` for `{dir}`, and leaves a kubeconfig there. */
export async function startSubject(command, folder, { ipc = false } = {}) {
  const kubeconfig = join(folder, 'kubeconfig');
  rmSync(kubeconfig, { force: true });
  const began = performance.now();
  const child = spawn('sh', ['-c', command.replaceAll('{dir}', folder)], {
    detached: true,
    stdio: ['ignore', 'ignore', 'pipe', ...(ipc ? ['ipc'] : [])],
  });
  // Only complaints are shown: each start logs all its flags, which would bury the tables.
  createInterface(child.stderr).on('line', (line) => /^\S+ info /.test(line) || console.error(line));
  const exited = once(child, 'exit');
  let api;

  function signalGroup(signal) {
    try {
      process.kill(-child.pid, signal);
    } catch (error) {
      if (error.code !== 'ESRCH') throw error;
    }
  }
  // Neither this process's end nor the terminal's interrupt reaches another process group.
  const kill = () => signalGroup('SIGKILL');
  async function stop(signal = 'SIGKILL') {
    process.off('SIGINT', kill).off('exit', kill);
    api?.close();
    signalGroup(signal);
    await exited;
  }
  process.once('SIGINT', kill).once('exit', kill);

  try {
    await until('a kubeconfig', () => {
      if ((child.exitCode ?? child.signalCode) !== null)
        throw new Error(`ended before it served: ${command}`);
      return existsSync(kubeconfig);
    });
    api = connect(kubeconfig);
    await until('readiness', async () => (await api.send('GET', '/readyz')).status === 200);
  } catch (error) {
    await stop();
    throw error;
  }
  return { api, child, kubeconfig, startMs: performance.now() - began, usage: () => usage(child.pid), stop };
}
