import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, it, onTestFinished, vi } from 'vitest';
import { backend } from '../../../plugins/audit/backends.js';
import { LogFile } from '../../../plugins/audit/log-file.js';

function newFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'audit-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

it('rotates between lines, and keeps the newest backups compressed and private', async () => {
  const folder = newFolder();
  const rotation = { maxBytes: 9, maxBackups: 2, maxAgeMs: 0, compress: true };
  const log = new LogFile(join(folder, 'audit.log'), rotation, console);
  for (const line of ['one', 'two', 'longer than a file', 'abc', 'def', 'last']) log.append(line);
  await log.close();
  const files = readdirSync(folder)
    .sort()
    .map((name) => join(folder, name));
  const texts = files.map((file) =>
    String(file.endsWith('.log.gz') ? gunzipSync(readFileSync(file)) : readFileSync(file)),
  );
  expect(texts).toEqual(['longer than a file\n', 'abc\ndef\n', 'last\n']);
  expect(files[0]).toMatch(/audit-\d{4}-\d\d-\d\dT\d\d-\d\d-\d\d\.\d{3}\.log\.gz$/);
  expect(files.map((file) => statSync(file).mode & 0o777)).toEqual([0o600, 0o600, 0o600]);
});

it('appends to an earlier log, and removes old backups but no other file', async () => {
  const folder = newFolder();
  const kept = ['audit-2001-01-01T00-00-00.000.txt', 'audit.log', 'other-2001-01-01T00-00-00.000.log'];
  for (const name of [...kept, 'audit-2001-01-01T00-00-00.000.log'])
    writeFileSync(join(folder, name), 'old\n');
  const file = join(folder, 'audit.log');
  const log = new LogFile(
    file,
    { maxBytes: 0, maxBackups: 0, maxAgeMs: 86_400_000, compress: false },
    console,
  );
  log.append('new');
  await log.close();
  expect(readdirSync(folder).sort()).toEqual(kept);
  expect([readFileSync(file, 'utf8'), statSync(file).mode & 0o777]).toEqual(['old\nnew\n', 0o600]);
});

function batching(options) {
  const [batches, logger] = [[], { error: vi.fn() }];
  const sink = {
    name: 'test',
    print: String,
    write: (lines) => void batches.push(lines.join('')),
    close() {},
  };
  return {
    batches,
    logger,
    ...backend(sink, 'batch', { bufferSize: 3, maxSize: 2, maxWaitMs: 1, ...options }, logger),
  };
}

it('sends a batch that is not full once it has waited', async () => {
  const { take, batches } = batching();
  take('a');
  expect(batches).toEqual([]);
  await vi.waitFor(() => expect(batches).toEqual(['a']));
});

it('drops what the buffer cannot hold, says so, and is not throttled at shutdown', async () => {
  const { take, close, batches, logger } = batching({ throttle: { qps: 0.001, burst: 1 } });
  for (const event of 'abcdefg') take(event);
  await new Promise(setImmediate);
  expect(batches).toEqual(['ab']);
  await close();
  expect(batches).toEqual(['ab', 'cd', 'e']);
  expect(logger.error.mock.calls).toMatchObject([['audit events are lost', { events: 2 }]]);
});
