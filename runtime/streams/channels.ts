// Makes the channels of a wire into the terminal that a hook is given.
import { Readable, Writable } from 'node:stream';
import { finished } from 'node:stream/promises';
import type { Terminal, TerminalSize } from './hooks.js';

const MAX_RESIZE_CHARACTERS = 1024;

/** Sends a chunk, and calls `done` once the connection can take another. */
export type Send = (chunk: Buffer, done: () => void) => void;

/** A channel that the client did not ask for is absent. */
interface Channels {
  readonly stdin?: Readable | undefined;
  readonly stdout?: Send | undefined;
  readonly stderr?: Send | undefined;
  /** JSON objects such as `{"Width":80,"Height":24}`, cut anywhere. */
  readonly resize?: Readable | undefined;
  readonly tty: boolean;
}

interface OpenTerminal {
  readonly terminal: Terminal;
  /** Discards further input and ends the outputs. Resolves once all that they hold is sent, or after `close`. */
  flush(): Promise<void>;
  /** Destroys every stream, but for an input that has arrived whole. To be called once the connection has closed. */
  close(inputIsWhole?: boolean): void;
}

const isExtent = (value: unknown): value is number =>
  typeof value === 'number' && Number.isInteger(value) && value >= 0 && value <= 0xffff;

function parseSize(text: string): TerminalSize | undefined {
  try {
    const fields = Object.entries(JSON.parse(text) as Record<string, unknown>); // It ends with a brace.
    const [width, height] = ['width', 'height'].map(
      (name) => fields.find(([key]) => key.toLowerCase() === name)?.[1] ?? 0,
    );
    return isExtent(width) && isExtent(height) ? { width, height } : undefined;
  } catch {
    return undefined;
  }
}

/** The channel is always drained. Anything in it but a size ends the sizes, and the session goes on. */
function resizesOf(channel: Readable | undefined): Readable {
  let unparsed = '';
  let latest: TerminalSize | undefined;
  let wanted = false;
  let open = true;
  // Without a buffer, a size is pushed only to a reader that waits for it.
  const resizes = new Readable({ objectMode: true, highWaterMark: 0, read: () => offer(true) });

  function offer(asked = wanted) {
    const size = latest;
    wanted = asked && !size;
    if (!asked) return;
    latest = undefined;
    if (size) resizes.push(size);
    else if (!open) resizes.push(null);
  }
  function stop() {
    open = false;
    channel?.off('data', parse);
    offer();
  }
  function parse(chunk: Buffer) {
    const texts = (unparsed + chunk.toString('latin1')).split('}');
    unparsed = texts.pop() ?? '';
    for (const text of texts) {
      const size = text.length < MAX_RESIZE_CHARACTERS ? parseSize(`${text}}`) : undefined;
      if (!size) return stop();
      latest = size;
      offer();
    }
    if (unparsed.length > MAX_RESIZE_CHARACTERS) stop();
  }

  if (channel) channel.on('data', parse).once('end', stop).once('close', stop);
  else stop();
  return resizes;
}

const outputOf = (send: Send | undefined): Writable =>
  new Writable({ write: (chunk: Buffer, _, done) => (send ? send(chunk, () => done()) : done()) });

/** No stream of the terminal can fail the process with an error that the hook does not listen for. */
export function openTerminal(channels: Channels): OpenTerminal {
  const { tty, resize } = channels;
  const stdin = channels.stdin ?? Readable.from([], { objectMode: false });
  const stdout = outputOf(channels.stdout);
  const stderr = outputOf(tty ? channels.stdout : channels.stderr);
  const resizes = resizesOf(resize);
  const streams = [stdin, stdout, stderr, resizes, ...(resize ? [resize] : [])];
  for (const stream of streams) stream.on('error', () => {});
  return {
    terminal: { stdin, stdout, stderr, tty, resizes },
    async flush() {
      stdin.destroy();
      await Promise.allSettled([stdout, stderr].map((output) => finished(output.end())));
    },
    close(inputIsWhole) {
      for (const stream of streams) if (stream !== stdin || !inputIsWhole) stream.destroy();
    },
  };
}
