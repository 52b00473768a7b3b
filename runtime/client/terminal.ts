// A terminal session over WebSocket. The first byte of each message is its channel.
import { Writable, type Readable } from 'node:stream';
import type { WebSocket } from 'ws';
import { StatusError } from '../errors/status-error.js';
import type { Status } from '../meta/types.js';
import type { TerminalOptions, TerminalSize } from '../streams/hooks.js';
import { Inflow } from '../streams/inflow.js';
import { exitCodeOf } from '../streams/outcome.js';
import { openWebSocket, type StreamCall } from '../streams/websocket/client.js';
import { isObject } from '../values/json.js';
import { notAnObject, parseOrNothing } from './call.js';
import { ConnectionError, type Client } from './client.js';

/** No failure of these streams, or of `exited`, is thrown at a program that does not listen for it. */
export interface TerminalSession {
  /** Needs the option `stdin`. */
  readonly stdin: Writable;
  /** The session waits while much of it is unread. */
  readonly stdout: Readable;
  /** Fails, and lets the session go on, if much of it is left unread. Empty with `tty`. */
  readonly stderr: Readable;
  resize(size: TerminalSize): void;
  /** The exit code. Rejects if the session ends without one. */
  readonly exited: Promise<number>;
  /** Hangs up. What has arrived can still be read. */
  close(): void;
}

const V5 = 'v5.channel.k8s.io';
const PROTOCOLS = [V5, 'v4.channel.k8s.io'];
const CHANNEL = { stdin: 0, stdout: 1, stderr: 2, outcome: 3, resize: 4, close: 255 } as const;
const MESSAGE_BYTES = 32 * 1024;
const MAX_OUTCOME_BYTES = 1024 * 1024;
const MAX_UNREAD_STDERR_BYTES = 4 * 1024 * 1024;

const ignore = () => {};
const message = (channel: number, data: Uint8Array) => Buffer.concat([Buffer.of(channel), data]);

/** A write that the connection fails is left waiting: the session's end, which follows, has the reason. */
function inputOf(socket: WebSocket, protocol: string, asked: boolean): Writable {
  function send(data: Buffer, done: () => void): void {
    socket.send(message(CHANNEL.stdin, data.subarray(0, MESSAGE_BYTES)), (error) => {
      if (error) return;
      if (data.length > MESSAGE_BYTES) send(data.subarray(MESSAGE_BYTES), done);
      else done();
    });
  }
  return new Writable({
    write(data: Buffer, _, done) {
      if (asked) send(data, done);
      else done(new Error('the session has no input: open it with "stdin: true"'));
    },
    final(done) {
      if (!asked) done();
      else if (protocol === V5) socket.send(Buffer.of(CHANNEL.close, CHANNEL.stdin), () => done());
      else done(new Error(`the server speaks ${protocol}, which cannot tell it that the input has ended`));
    },
  }).on('error', ignore);
}

function outputsOf(socket: WebSocket) {
  const inflow = new Inflow(socket);
  const dropStderr = () => stderr.destroy(new Error('stderr was dropped, as too much of it was left unread'));
  const stdout = inflow.open().on('error', ignore);
  const stderr = inflow.open(dropStderr).on('error', ignore);
  function deliver(channel: number | undefined, data: Buffer): void {
    if (channel === CHANNEL.stdout) stdout.deliver(data);
    if (channel !== CHANNEL.stderr) return;
    if (stderr.readableFlowing === null && stderr.held + data.length > MAX_UNREAD_STDERR_BYTES) dropStderr();
    else stderr.deliver(data);
  }
  return { stdout, stderr, deliver };
}

function exitCodeIn(text: string): number {
  const outcome = parseOrNothing(text);
  if (!isObject(outcome)) throw notAnObject(text);
  try {
    // Whatever is not a Status fails here.
    return exitCodeOf(outcome as Status);
  } catch {
    throw StatusError.received(outcome);
  }
}

function sizeMessage({ width, height }: TerminalSize): Buffer {
  if (![width, height].every((length) => Number.isInteger(length) && length >= 0 && length <= 0xffff))
    throw new TypeError("a terminal's width and height must be integers from 0 to 65535");
  return message(CHANNEL.resize, Buffer.from(JSON.stringify({ Width: width, Height: height })));
}

/** Hands on the output until the connection closes, and then resolves with the text of the outcome. */
function receive(socket: WebSocket, deliver: (channel: number | undefined, data: Buffer) => void) {
  return new Promise<string>((resolve, reject) => {
    const outcome: Buffer[] = [];
    let size = 0;
    function fail(why: string, cause?: Error) {
      reject(new ConnectionError(`the session broke off: ${why}`, { cause }));
      socket.terminate();
    }
    socket.on('message', (data: Buffer) => {
      if (data[0] !== CHANNEL.outcome) deliver(data[0], data.subarray(1));
      else if ((size += data.length - 1) > MAX_OUTCOME_BYTES) fail('its outcome is longer than 1 MiB');
      else if (data.length > 1) outcome.push(data.subarray(1));
    });
    socket.on('error', (cause) => fail(cause.message, cause));
    socket.on('close', (_, reason) => {
      if (size > 0) resolve(Buffer.concat(outcome).toString());
      else fail(reason.toString() || 'the connection closed before an exit code came');
    });
    socket.resume();
  });
}

export async function openTerminal(
  client: Client,
  call: StreamCall & { readonly query: Required<TerminalOptions> },
): Promise<TerminalSession> {
  const { socket, protocol } = await openWebSocket(client, call, PROTOCOLS);
  const stdin = inputOf(socket, protocol, call.query.stdin);
  const { stdout, stderr, deliver } = outputsOf(socket);
  const endOutputs = () => [stdout, stderr].forEach((output) => output.deliver(null));
  let closed = false;

  const exited = receive(socket, deliver).then(
    (outcome) => {
      stdin.destroy();
      endOutputs();
      return exitCodeIn(outcome);
    },
    (broken: Error) => {
      const error: Error = call.signal?.aborted ? call.signal.reason : broken;
      // What was cut short must not look whole, unless the caller cut it.
      if (closed) endOutputs();
      else for (const stream of [stdin, stdout, stderr]) stream.destroy(error);
      throw closed ? new Error('the session was closed before an exit code came') : error;
    },
  );
  exited.catch(ignore);

  return {
    stdin,
    stdout,
    stderr,
    exited,
    resize: (size) => socket.send(sizeMessage(size), ignore),
    close() {
      closed = true;
      stdin.destroy();
      socket.terminate();
    },
  };
}
