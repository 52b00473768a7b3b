// Kubernetes' own clients, against a pod runtime and through a kubelet.
import { randomBytes, randomUUID } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { delimiter, join } from 'node:path';
import { PassThrough } from 'node:stream';
import { buffer, text } from 'node:stream/consumers';
import { Exec, KubeConfig, PortForward } from '@kubernetes/client-node';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { launch, run, succeed } from '../support/commands.js';
import { needs } from '../support/needs.js';
import { makeProject } from '../support/project.js';
import { startCluster } from './cluster.js';
import { fakePod } from './fake-pod.js';
import { startKubelet } from './kubelet.js';

const kubectls = process.env.KUBECTLS?.split(delimiter).filter(Boolean) ?? [];
const ROUTES = ['hook', 'kubelet'];
const project = makeProject();
const events = new EventEmitter();
const servers = {};
let kubelet;

beforeAll(async () => {
  servers.hook = await startCluster({ podRuntime: fakePod(events) });
  kubelet = await startKubelet(servers.hook.kubeconfig);
  servers.kubelet = await startCluster(kubelet.options, kubelet.port);
  for (const route of ROUTES) project.write({ [route]: servers[route].kubeconfig });
});
afterAll(async () => {
  await Promise.all(Object.values(servers).map((server) => server.close()));
  kubelet?.close();
  project.remove();
});

const flagsFor = (route) => ['--kubeconfig', project.path(route), '--cache-dir', project.path('cache')];

/** Sends while it reads, as an echo needs. */
async function echoes(socket, sent) {
  socket.end(sent);
  return (await buffer(socket)).equals(sent);
}

describe.each(kubectls.length > 0 ? kubectls : ['kubectl'])('%s', (kubectl) => {
  if (kubectls.length === 0) beforeEach(needs('kubectl'));

  test('logs -f prints lines as they come, from a hook and through a kubelet', async ({ onTestFinished }) => {
    const readers = ROUTES.map((route) => launch(kubectl, [...flagsFor(route), 'logs', '-f', 'a']));
    onTestFinished(() => Promise.all(readers.map(({ stop }) => stop())));
    const allPrinted = (line) => Promise.all(readers.map(({ printed }) => printed(line)));
    await allPrinted('started\n');
    events.emit('line', 'later\n');
    await allPrinted('later\n');
    events.emit('end');
    for (const { exited } of readers)
      expect(await exited).toMatchObject({ code: 0, stdout: 'a/main started\nlater\n', stderr: '' });
  });

  describe.concurrent.each(ROUTES)('to a %s', (route) => {
    const line = (words) => [...flagsFor(route), ...words.split(' ')];

    test('exec -i carries the end of input, stderr and the exit code', async () => {
      expect(await run(kubectl, line('exec -i a -- shout 7'), { input: 'hello' })).toMatchObject({
        code: 7,
        stdout: 'HELLO',
        stderr: 'read 5\ncommand terminated with exit code 7\n',
      });
    });

    test('exec -it carries the first size and a resize', async (context) => {
      needs('python3')(context);
      const script = join(import.meta.dirname, 'in-terminal.py');
      const shown = await succeed('python3', [script, kubectl, ...line('exec -it a -- sizes')]);
      expect(shown).toBe('tty 80x24;tty 132x43;');
    });

    test('attach reaches the container', async () => {
      expect(await succeed(kubectl, line('attach -iq a'), { input: 'hello' })).toBe('main heard hello');
    });

    test('cp takes a file there and back', async () => {
      const [name, content] = [randomUUID(), randomBytes(1 << 20)];
      project.write({ [name]: content });
      await succeed(kubectl, line(`cp ${name} a:${name}`), { cwd: project.root });
      await succeed(kubectl, line(`cp a:${name} ${name}.back`), { cwd: project.root });
      expect(readFileSync(project.path(`${name}.back`)).equals(content)).toBe(true);
    });

    test('port-forward carries several connections at once', async ({ onTestFinished }) => {
      const forwarder = launch(kubectl, line('port-forward --address 127.0.0.1 a :80 :443'));
      onTestFinished(() => forwarder.stop());
      await Promise.all(['-> 80\n', '-> 443\n'].map(forwarder.printed));
      async function open([, local, remote]) {
        const socket = connect({ host: '127.0.0.1', port: Number(local), allowHalfOpen: true });
        await once(socket, 'readable');
        expect(String(socket.read())).toBe(`${remote}:`);
        return socket;
      }
      const ports = [...forwarder.output.stdout.matchAll(/:(\d+) -> (\d+)/g)];
      const sockets = await Promise.all([...ports, ...ports, ...ports].map(open));
      const intact = await Promise.all(sockets.map((socket) => echoes(socket, randomBytes(200_000))));
      expect(intact).toEqual(Array(6).fill(true));
      expect(forwarder.output.stderr).toBe('');
    });
  });
});

describe.concurrent.each(ROUTES)('@kubernetes/client-node to a %s', (route) => {
  function config() {
    const loaded = new KubeConfig();
    loaded.loadFromString(servers[route].kubeconfig);
    return loaded;
  }

  test('exec carries the end of input, both outputs and the exit code', async () => {
    const [stdout, stderr, stdin] = Array.from({ length: 3 }, () => new PassThrough());
    const outcome = new Promise((resolve, reject) => {
      new Exec(config())
        .exec('default', 'a', 'main', ['shout', '7'], stdout, stderr, stdin, false, resolve)
        .then(() => stdin.end('hello'), reject);
    });
    expect((await outcome).details.causes).toEqual([{ reason: 'ExitCode', message: '7' }]);
    expect(await Promise.all([stdout, stderr].map(text))).toEqual(['HELLO', 'read 5\n']);
  });

  test('port-forward carries data both ways', async ({ onTestFinished }) => {
    const [output, input] = [new PassThrough(), new PassThrough()];
    const socket = await new PortForward(config()).portForward('default', 'a', [80], output, null, input);
    onTestFinished(() => socket.close());
    input.write('hello');
    let heard = '';
    for await (const chunk of output) if ((heard += chunk).endsWith('hello')) break;
    expect(heard).toBe('80:hello');
  });
});
