// `npm run bench:envtest [-- ROUNDS]`: envtest's Start on kube-apiserver and on kindsmith, and a second
// startServer() in one process.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { cli } from '../support/commands.js';
import { median } from './figures.js';

const rounds = Number(process.argv[2] ?? 9);
if (!Number.isInteger(rounds) || rounds < 1) throw new Error('the number of rounds must be 1 or more');
const reference = process.env.KUBE_REFERENCE ?? join(homedir(), '.cache/kube-reference');
if (!['etcd', 'kube-apiserver'].every((name) => existsSync(join(reference, name))))
  throw new Error(`${reference} lacks etcd or kube-apiserver; name their folder in KUBE_REFERENCE`);

const interop = join(import.meta.dirname, '../interop');
const run = (program, words, env) =>
  execFileSync(program, words, { cwd: interop, env: { ...process.env, ...env }, encoding: 'utf8' });

/** The medians, in milliseconds. */
function timeEnvtest(program, assets) {
  const words = ['-test.run=^$', '-test.bench=^BenchmarkEnvtest$', `-test.benchtime=${rounds}x`];
  const output = run(program, words, { KUBEBUILDER_ASSETS: assets });
  const times = [...output.matchAll(/start (\d+) us, stop (\d+) us/g)];
  const [start, stop] = [1, 2].map((column) => median(times.map((match) => match[column] / 1000)));
  return { start, stop };
}

/** Each round is a new process, so that it times a second start and not a well-warmed tenth. */
function timeSecondStart(options) {
  const script = `
    import { startServer } from 'kindsmith/testing';
    const options = ${JSON.stringify(options)};
    await (await startServer(options)).close();
    const began = performance.now();
    const server = await startServer(options);
    const started = performance.now();
    await server.close();
    console.log(JSON.stringify([started - began, performance.now() - started]));`;
  const times = Array.from({ length: rounds }, () =>
    JSON.parse(run(process.execPath, ['--input-type=module', '--eval', script])),
  );
  const [start, stop] = [0, 1].map((column) => median(times.map((pair) => pair[column])));
  return { start, stop };
}

const folder = mkdtempSync(join(tmpdir(), 'kindsmith-bench-'));
try {
  const program = join(folder, 'interop.test');
  run('go', ['test', '-trimpath', '-c', '-o', program], { CGO_ENABLED: '0' });
  const assets = run(process.execPath, [cli, 'envtest', join(folder, 'assets')]).trimEnd();
  const base = timeEnvtest(program, reference);
  const rows = [
    ['envtest on kube-apiserver', base],
    ['envtest on kindsmith', timeEnvtest(program, assets), 5],
    ['a second startServer()', timeSecondStart({}), 100],
    ['the same, with all built-in groups', timeSecondStart({ kubernetes: true })],
  ];
  console.log(`Medians of ${rounds} rounds\n${''.padEnd(36)}  start ms   stop ms     ratio`);
  for (const [name, { start, stop }, goal] of rows) {
    const ratio = base.start / start;
    const figures = [start, stop, ratio].map((figure) => figure.toFixed(1).padStart(10)).join('');
    const verdict = goal ? `  goal ${goal}: ${ratio >= goal ? 'met' : 'missed'}` : '';
    console.log(`${name.padEnd(36)}${figures}${verdict}`);
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
