// `npm run bench:streams`: whether a gigabyte reaches a slow reader intact, and what the server holds
// meanwhile. It takes words that pick cases, and `--mebibytes N`. It needs Linux.
import { fork } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { startCluster } from '../streams/cluster.js';
import { startKubelet } from '../streams/kubelet.js';
import { downloads, transferringPod, uploads } from '../streams/transfers.js';

const MIB = 1024 * 1024;
const CHUNK = 64 * 1024;
const MAX_RATIO = 1.5;
const THROUGH_KUBELET = ['logs over HTTP/2', 'stdout over WebSocket', 'stdin over SPDY', 'a port over SPDY'];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { mebibytes: { type: 'string', default: '1024' }, serve: { type: 'string' } },
});
const size = Number(values.mebibytes) * MIB;

/** Each chunk is new and unlike the others, so that one that is held costs memory, and one out of place shows. */
function* chunks() {
  for (let at = 0; at < size; at += CHUNK) yield Buffer.alloc(CHUNK, `${at} `);
}
const source = () => Readable.from(chunks(), { objectMode: false });

/** Rests for 5 ms after each mebibyte, and for two seconds at half-way. Gives the digest. */
async function readSlowly(input, afterTenth) {
  const hash = createHash('sha256');
  let count = 0;
  for await (const chunk of input) {
    hash.update(chunk);
    const before = count;
    count += chunk.length;
    const passed = (mark) => before < mark && count >= mark;
    if (passed(size / 10)) afterTenth();
    if (passed(size / 2)) await sleep(2000);
    else if (passed(count - (count % MIB))) await sleep(5);
    // A forwarded port stays open after its last byte.
    if (count >= size) break;
  }
  return hash.digest('hex');
}

/** The process of a server, with a pod runtime unless it is given a kubelet. */
async function serve({ options, port }) {
  const podRuntime = transferringPod(source, (stdin) => readSlowly(stdin, () => process.send('tenth')));
  process.send((await startCluster(options ?? { podRuntime }, port)).kubeconfig);
  process.on('disconnect', () => process.exit());
}

async function forkServer(kubelet = {}) {
  const child = fork(import.meta.filename, [
    '--mebibytes',
    values.mebibytes,
    '--serve',
    JSON.stringify(kubelet),
  ]);
  const [kubeconfig] = await once(child, 'message');
  const peak = () => /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))[1] / 1024;
  return { child, kubeconfig, peak };
}

async function measure(name, throughKubelet) {
  const pod = await forkServer();
  const kubelet = throughKubelet ? await startKubelet(pod.kubeconfig) : undefined;
  const server = kubelet ? await forkServer(kubelet) : pod;
  const leaving = new AbortController();
  const target = { kubeconfig: server.kubeconfig, signal: leaving.signal };
  let early;
  const afterTenth = () => (early = server.peak());
  pod.child.on('message', afterTenth);
  try {
    const digest = Object.hasOwn(uploads, name)
      ? await text(await uploads[name](target, source()))
      : await readSlowly(await downloads[name](target), afterTenth);
    return { digest, early, peak: server.peak() };
  } finally {
    leaving.abort();
    kubelet?.close();
    for (const { child } of [pod, server]) child.kill();
  }
}

async function compare() {
  const whole = createHash('sha256');
  for (const chunk of chunks()) whole.update(chunk);
  const wanted = whole.digest('hex');
  const cases = [
    ...Object.keys({ ...downloads, ...uploads }).map((name) => [name, name, false]),
    ...THROUGH_KUBELET.map((name) => [`${name}, through a kubelet`, name, true]),
  ].filter(([title]) => positionals.every((word) => title.includes(word)));
  console.log(`| ${values.mebibytes} MiB of | digest | peak after a tenth | at the end | ratio |`);
  for (const [title, name, throughKubelet] of cases) {
    const { digest, early, peak } = await measure(name, throughKubelet);
    const memory = [early, peak].map((amount) => `${Math.round(amount)} MiB`).join(' | ');
    const ratio = peak / early;
    console.log(`| ${title} | ${digest === wanted ? 'intact' : 'WRONG'} | ${memory} | ${ratio.toFixed(2)} |`);
    if (digest !== wanted || ratio > MAX_RATIO) process.exitCode = 1;
  }
}

await (values.serve ? serve(JSON.parse(values.serve)) : compare());
