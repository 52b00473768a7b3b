// Each way to take a pod's output, as a `Readable` that heeds back-pressure, or to give it input.
import { once } from 'node:events';
import { request } from 'node:https';
import { Duplex, PassThrough, Readable, Transform, pipeline, promises } from 'node:stream';
import { createWebSocketStream, WebSocket } from 'ws';
import { portConnector, runTerminal } from '../../dist/runtime/streams/spdy/client.js';
import { connectClient, readKubeconfig } from '../support/client.js';
import { POD } from './cluster.js';

const V4 = 'v4.channel.k8s.io';
const V5 = 'v5.channel.k8s.io';
const [STDIN, STDOUT, CLOSE] = [0, 1, 255];
const SEND = 'exec?command=send&stdout=true';
const RECEIVE = 'exec?command=receive&stdin=true&stdout=true';

/** A failure reaches the reader, as the error of the last stream. */
const chain = (...streams) => pipeline(...streams, () => {});

function addressOf(kubeconfig, path) {
  const { url, ca, token } = readKubeconfig(kubeconfig);
  return { url: `${url}${POD}/${path}`, ca, headers: { authorization: `Bearer ${token}` } };
}

async function openWebSocket({ kubeconfig, signal }, path, protocol) {
  const { url, ...options } = addressOf(kubeconfig, path);
  const socket = new WebSocket(url, protocol, options);
  signal.addEventListener('abort', () => socket.terminate());
  const messages = createWebSocketStream(socket, { readableObjectMode: true });
  await once(socket, 'open');
  return messages;
}

/** The data of one channel, but for its first `skip` bytes. */
function channel(messages, number, skip = 0) {
  function transform(message, _, done) {
    if (message[0] !== number) return done();
    const data = message.subarray(1 + skip);
    skip = Math.max(0, skip - (message.length - 1));
    done(null, data);
  }
  return chain(messages, new Transform({ writableObjectMode: true, transform }));
}

async function openSpdy({ kubeconfig, signal }, path, protocol) {
  const { url, ca, headers } = addressOf(kubeconfig, path);
  const upgrade = { connection: 'Upgrade', upgrade: 'SPDY/3.1', 'x-stream-protocol-version': protocol };
  const asking = request(url, { method: 'POST', ca, agent: false, headers: { ...headers, ...upgrade } });
  asking.on('response', ({ statusCode }) => asking.destroy(new Error(`The server answered ${statusCode}`)));
  const [, socket, head] = await once(asking.end(), 'upgrade');
  signal.addEventListener('abort', () => socket.destroy());
  socket.unshift(head);
  return socket;
}

async function execOverSpdy(target, path, stdin) {
  const socket = await openSpdy(target, path, V4);
  const stdout = new PassThrough();
  const terminal = { stdin: stdin ?? Readable.from([]), stdout, stderr: stdout, resizes: Readable.from([]) };
  runTerminal(socket, V4, { stdin: stdin !== undefined, stdout: true }, terminal, target.signal).then(
    () => stdout.end(),
    (error) => stdout.destroy(error),
  );
  return stdout;
}

/** Each takes `{ kubeconfig, signal }`, and closes its connection when the signal aborts. */
export const downloads = {
  async 'logs over HTTP/2'({ kubeconfig, signal }) {
    const client = connectClient(kubeconfig);
    signal.addEventListener('abort', client.close);
    return (await client.open('GET', `${POD}/log`)).stream;
  },
  'logs over WebSocket': (target) => openWebSocket(target, 'log', 'binary.k8s.io'),
  'stdout over WebSocket': async (target) => channel(await openWebSocket(target, SEND, V5), STDOUT),
  'stdout over SPDY': (target) => execOverSpdy(target, SEND),
  // The channel begins with the two bytes of its port.
  'a port over WebSocket': async (target) =>
    channel(await openWebSocket(target, 'portforward?ports=19', V4), 0, 2),
  'a port over SPDY': async (target) =>
    portConnector(await openSpdy(target, 'portforward', 'portforward.k8s.io'), target.signal)(19),
};

/** Each also takes the input, and gives the command's output. */
export const uploads = {
  async 'stdin over WebSocket'(target, input) {
    const messages = await openWebSocket(target, RECEIVE, V5);
    const framed = new Transform({
      readableObjectMode: true,
      transform: (chunk, _, done) => done(null, Buffer.concat([Buffer.of(STDIN), chunk])),
      flush: (done) => done(null, Buffer.of(CLOSE, STDIN)),
    });
    input.pipe(framed).pipe(messages, { end: false });
    return channel(messages, STDOUT);
  },
  'stdin over SPDY': (target, input) => execOverSpdy(target, RECEIVE, input),
};

/** The other end: a pod whose every output is a new `source()`, and that answers input with `sink(stdin)`. */
export const transferringPod = (source, sink) => ({
  log: () => source(),
  async exec(_pod, { options, accept }) {
    const { stdin, stdout } = await accept();
    if (options.command[0] === 'receive') return void stdout.write(await sink(stdin));
    await promises.pipeline(source(), stdout);
  },
  portForward: () => () => Duplex.from({ readable: source(), writable: new PassThrough().resume() }),
});
