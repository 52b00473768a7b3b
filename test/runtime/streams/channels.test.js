import { PassThrough } from 'node:stream';
import { expect, test } from 'vitest';
import { openTerminal } from '../../../runtime/streams/channels.js';
import { settle } from '../../support/socket-pair.js';

async function sizesIn(...chunks) {
  const resize = new PassThrough();
  const sizes = openTerminal({ resize, tty: true }).terminal.resizes.toArray();
  for (const chunk of chunks) await settle().then(() => resize.write(chunk));
  await settle().then(() => resize.end());
  return sizes;
}

test('an absent input is empty, and an absent output is discarded', async () => {
  const { terminal, flush } = openTerminal({ tty: false });
  expect([await terminal.stdin.toArray(), await terminal.resizes.toArray()]).toEqual([[], []]);
  terminal.stdout.write('lost');
  await flush();
  expect(terminal.stdout.writableFinished).toBe(true);
});

test('with a tty stderr leads to stdout, even once that is ended', async () => {
  let sent = '';
  const stdout = (chunk, done) => setImmediate(() => done((sent += chunk)));
  const { terminal, flush } = openTerminal({ stdout, tty: true });
  terminal.stdout.end('a');
  terminal.stderr.write('b');
  terminal.stderr.write('c');
  await flush();
  expect(sent).toBe('abc');
});

test('closing releases a flush that waits for the peer', async () => {
  const { terminal, flush, close } = openTerminal({ stdout() {}, tty: false });
  terminal.stdout.write('stuck');
  const flushed = flush();
  close();
  await flushed;
  expect(terminal.stdout.destroyed).toBe(true);
});

test('sizes may be cut anywhere', async () => {
  expect(await sizesIn('{"Width":8', '0,"Height":24}\n{', '"width":1,"height":2}')).toEqual([
    { width: 80, height: 24 },
    { width: 1, height: 2 },
  ]);
});

test.each(['nonsense}', '{"Width":-1}', ' '.repeat(2000)])(
  'what is no size ends the sizes (%#)',
  async (text) => {
    expect(await sizesIn(text, '{"Width":1,"Height":1}')).toEqual([]);
  },
);

test('of the sizes that nobody reads, the last is kept', async () => {
  const resize = new PassThrough().end('{"Width":1,"Height":1}{"Width":2,"Height":2}');
  const { terminal } = openTerminal({ resize, tty: true });
  await settle();
  expect(await terminal.resizes.toArray()).toEqual([{ width: 2, height: 2 }]);
});
