import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { homedir, tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const usualPlaces = [
  process.env.KUBE_REFERENCE ?? join(homedir(), '.cache/kube-reference'),
  ...process.env.PATH.split(delimiter),
];

/** Those that ETCDS lists, or else the first at hand. */
export const etcdPrograms =
  process.env.ETCDS?.split(delimiter) ??
  usualPlaces
    .map((folder) => join(folder, 'etcd'))
    .filter(existsSync)
    .slice(0, 1);

export async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => new Promise((resolve) => server.close(resolve))));
  return ports;
}

function member(program, url, args) {
  let child;
  const kill = () => child?.kill('SIGKILL');
  return {
    url,
    /** Resolves once it serves clients, which takes a quorum. */
    async start() {
      let log = '';
      child = spawn(program, args, { stdio: ['ignore', 'ignore', 'pipe'] });
      process.once('exit', kill);
      child.stderr.on('data', (chunk) => (log = (log + chunk).slice(-20_000)));
      while (!/serving (insecure )?client (traffic|requests)/.test(log)) {
        if (child.exitCode !== null) throw new Error(`etcd did not start:\n${log}`);
        await sleep(10);
      }
    },
    async kill() {
      process.off('exit', kill);
      if (child.exitCode === null && child.signalCode === null && kill()) await once(child, 'exit');
    },
    pause: () => child.kill('SIGSTOP'),
    resume: () => child.kill('SIGCONT'),
  };
}

/** An etcd on loopback. With `scheme: 'https'`, `args` must name its certificate. */
export async function startEtcd({
  program = etcdPrograms[0],
  members: count = 1,
  args = [],
  scheme = 'http',
} = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'kindsmith-etcd-'));
  const ports = await freePorts(2 * count);
  const peers = ports.slice(count).map((port) => `http://127.0.0.1:${port}`);
  const members = peers.map((peer, index) => {
    const url = `${scheme}://127.0.0.1:${ports[index]}`;
    return member(program, url, [
      `--name=m${index}`,
      `--data-dir=${join(folder, String(index))}`,
      `--listen-client-urls=${url}`,
      `--advertise-client-urls=${url}`,
      `--listen-peer-urls=${peer}`,
      `--initial-advertise-peer-urls=${peer}`,
      `--initial-cluster=${peers.map((each, i) => `m${i}=${each}`)}`,
      ...(count === 1 ? ['--heartbeat-interval=10', '--election-timeout=100'] : []),
      ...args,
    ]);
  });
  async function stop() {
    await Promise.all(members.map(({ kill }) => kill()));
    rmSync(folder, { recursive: true, force: true });
  }
  await Promise.all(members.map(({ start }) => start())).catch(async (error) => {
    await stop();
    throw error;
  });
  return { urls: members.map(({ url }) => url), members, stop };
}
