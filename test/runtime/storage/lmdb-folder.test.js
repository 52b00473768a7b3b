import { spawn } from 'node:child_process';
import { on, once } from 'node:events';
import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { openLmdbStorage } from '../../../runtime/storage/lmdb.js';
import { changesOf, content, listAll, put, textOf } from './records.js';

const PAGE_SIZE = 16384;
const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const scratch = fs.mkdtempSync(join(tmpdir(), 'kindsmith-storage-'));
const bundle = join(scratch, 'lmdb.mjs');
let folder;
let dataFile;

beforeAll(async () => {
  fs.symlinkSync(here('../../../node_modules'), join(scratch, 'node_modules'));
  const entryPoints = [here('../../../runtime/storage/lmdb.ts')];
  await build({ entryPoints, outfile: bundle, bundle: true, platform: 'node', format: 'esm' });
});
beforeEach(() => {
  folder = join(fs.mkdtempSync(join(scratch, 'test-')), 'a long name, é'.repeat(10), 'data.v1');
  dataFile = join(folder, 'store', 'data.mdb');
});
afterAll(() => fs.rmSync(scratch, { recursive: true }));

async function open() {
  const storage = await openLmdbStorage(folder, { compactionInterval: 0 });
  onTestFinished(() => storage.close());
  return storage;
}

const putMany = (storage, length, text) =>
  Promise.all(Array.from({ length }, (_, i) => put(storage, `/a/${i}`, text)));

async function populate() {
  const storage = await open();
  await putMany(storage, 200, 'x'.repeat(2000));
  await put(storage, '/a/large', 'x'.repeat(100_000));
  await storage.close();
}

function startHolder(task = 'hold', limit = '') {
  const command = [process.execPath, here('holder.js'), pathToFileURL(bundle).href, folder, task];
  const child = spawn('sh', ['-c', `${limit} exec "$@"`, 'sh', ...command], {
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  const exited = once(child, 'exit');
  const messages = on(child, 'message', { close: ['exit'] });
  const kill = () => (child.kill('SIGKILL'), exited);
  onTestFinished(kill);
  return { pid: child.pid, kill, next: async () => (await messages.next()).value?.[0] };
}

async function expectRefusal(text) {
  const error = await open().catch((thrown) => thrown);
  expect(error).toMatchObject({ name: 'UserError', message: expect.stringContaining(text) });
  expect(error.message).toContain(folder);
  expect(error.message).not.toContain('\n');
}

describe('reopening', () => {
  test('keeps records, history and what was compacted', async () => {
    let storage = await open();
    const first = await put(storage, '/a/x', '1');
    const { revision, current } = await put(storage, '/a/x', '2');
    const last = await put(storage, '/a/x', '3');
    await storage.compact(revision);
    await storage.close();

    storage = await open();
    expect(await storage.get('/a/x')).toEqual(last.current);
    expect(await listAll(storage, '/a/', { revision })).toEqual([current]);
    expect(await changesOf(storage, '/a/', { after: revision, until: last.revision })).toEqual([last]);
    await expect(storage.list('/a/', first)).rejects.toMatchObject({ code: 'Compacted' });
  });

  test('keeps the revision when every record is gone', async () => {
    const storage = await open();
    const { revision } = await storage.delete('/a/x', (await put(storage, '/a/x', '1')).revision);
    await storage.compact(revision);
    await storage.close();
    expect((await put(await open(), '/a/x', '2')).revision).toBe(revision + 1);
  });

  test('takes up a compaction that closing cut short', async () => {
    let storage = await open();
    for (const text of ['1', '2']) await putMany(storage, 1500, text);
    const revision = await storage.revision();
    await Promise.all([storage.compact(revision), storage.close()]);

    storage = await open();
    await expect(storage.count('/a/', { revision: revision - 1 })).rejects.toMatchObject({
      code: 'Compacted',
    });
    await storage.compact(revision);
    expect((await listAll(storage, '/a/', { revision })).map(textOf)).toEqual(Array(1500).fill('2'));
  });

  test('after SIGKILL finds every acknowledged write', async () => {
    for (let round = 0; round < 3; round++) {
      const holder = startHolder('write');
      expect(await holder.next()).toEqual({ opened: true });
      const acknowledged = [];
      while (acknowledged.length < 300) acknowledged.push(await holder.next());
      await holder.kill();
      for (let write; (write = await holder.next());) acknowledged.push(write);

      const storage = await open();
      for (const { key, revision } of acknowledged) {
        expect((await storage.get(key)).revision).toBeGreaterThanOrEqual(revision);
      }
      await storage.close();
    }
  });
});

describe('the data file', () => {
  test('stops growing under steady updates and deletes', async () => {
    const storage = await open();
    const sizes = [];
    for (let round = 0; round < 30; round++) {
      await putMany(storage, 200, 'x'.repeat(2000));
      const passing = Array.from({ length: 200 }, (_, i) => `/b/${round}-${i}-${'k'.repeat(500)}`);
      const created = await Promise.all(passing.map((key) => storage.create(key, content('x'))));
      await Promise.all(created.map(({ key, revision }) => storage.delete(key, revision)));
      await storage.compact(await storage.revision());
      sizes.push(fs.statSync(dataFile).size);
    }
    expect(sizes.at(-1)).toBeLessThan(sizes[9] * 1.2);
  });

  test('fails only the write that it has no room for', async () => {
    const holder = startHolder('fill', 'ulimit -f 2000;');
    expect(await holder.next()).toEqual({ opened: true });
    expect(await holder.next()).toEqual({ outcomes: [2, 'failed', 3], seen: [10, 10] });
    expect(await (await open()).revision()).toBe(3);
  });

  test('is private to its user, as is all beside it', async () => {
    await open();
    const modeOf = (...path) => fs.statSync(join(folder, ...path)).mode & 0o777;
    expect([modeOf(), modeOf('store')]).toEqual([0o700, 0o700]);
    expect(fs.readdirSync(dirname(dataFile)).map((name) => modeOf('store', name))).toEqual(
      Array(4).fill(0o600),
    );
  });
});

describe('a folder in use', () => {
  test('by this process is refused, and stays claimed until it is closed', async () => {
    const storage = await open();
    await expectRefusal('in use by another server in this process');
    await put(storage, '/a/x', '1');
    expect((await startHolder().next()).refused).toContain(`in use by process ${process.pid}`);
    await storage.close();
    expect(await startHolder().next()).toEqual({ opened: true });
  });

  test('by a busy process is refused, until that is killed', async () => {
    const holder = startHolder('write');
    await holder.next();
    for (let i = 0; i < 20; i++) {
      await holder.next();
      await expectRefusal(`in use by process ${holder.pid}`);
    }
    await holder.kill();
    expect(await (await open()).revision()).toBeGreaterThan(20);
  });

  test('goes to one of several that start together', async () => {
    const answers = await Promise.all(Array.from({ length: 4 }, () => startHolder().next()));
    expect(answers.filter(({ opened }) => opened)).toHaveLength(1);
    expect(answers.filter(({ refused }) => refused?.includes('in use by process'))).toHaveLength(3);
  });

  test('is not claimed by the lock files of a live process that were copied', async () => {
    const original = folder;
    await startHolder().next();
    folder = `${original}-copy`;
    fs.cpSync(original, folder, { recursive: true });
    expect(await (await open()).revision()).toBe(1);
  });
});

describe('a folder that cannot be used', () => {
  const snapshot = () =>
    fs.readdirSync(dirname(dataFile)).map((name) => {
      const { size, mtimeMs } = fs.statSync(join(dirname(dataFile), name));
      return { name, size, mtimeMs };
    });
  const overwrite = (start, end) =>
    fs.writeFileSync(dataFile, fs.readFileSync(dataFile).fill('junk', start, end));

  test('is refused if it is a file', async () => {
    fs.mkdirSync(dirname(folder));
    fs.writeFileSync(folder, '');
    await expectRefusal('is not a folder');
  });

  test.each(['data.mdb', 'data.mdb-lock', 'format', 'owner'])(
    'is refused if %s is unreadable',
    async (name) => {
      await populate();
      fs.rmSync(join(folder, 'store', name));
      fs.mkdirSync(join(folder, 'store', name));
      await expectRefusal('cannot be used');
    },
  );

  test('is left as it is if its format is newer', async () => {
    await populate();
    expect(fs.readFileSync(join(folder, 'store', 'format'), 'utf8')).toBe('1\n');
    fs.writeFileSync(join(folder, 'store', 'format'), '2\n');
    const before = snapshot();
    await expectRefusal('has format 2, and this kindsmith reads format 1');
    expect(snapshot()).toEqual(before);
  });

  test.each([
    ['its format is garbage', () => fs.writeFileSync(join(folder, 'store', 'format'), 'one')],
    ['its data is missing', () => fs.rmSync(dataFile)],
    ['its data is empty', () => fs.truncateSync(dataFile, 0)],
    ['its data is garbage', () => overwrite(0)],
    ['all but the header is garbage', () => overwrite(2 * PAGE_SIZE)],
    ['its data is cut inside the header', () => fs.truncateSync(dataFile, PAGE_SIZE + 500)],
    ['its data is cut in half', () => fs.truncateSync(dataFile, fs.statSync(dataFile).size / 2)],
    ['its data lacks the last byte', () => fs.truncateSync(dataFile, fs.statSync(dataFile).size - 1)],
  ])('is refused if %s', async (_, damage) => {
    await populate();
    damage();
    await expectRefusal('is damaged');
  });

  test("is refused if it holds another program's database", async () => {
    const foreign = createRequire(import.meta.url)('lmdb').open(dataFile, {});
    await foreign.put('theirs', 1);
    await foreign.close();
    const before = fs.readFileSync(dataFile);
    await expectRefusal('was not written by kindsmith');
    expect(fs.readFileSync(dataFile).equals(before)).toBe(true);
  });

  test('is not one whose file lacks only pages that are free', async () => {
    await populate();
    const bytes = fs.readFileSync(dataFile);
    const lastPageFields = [144, PAGE_SIZE + 144];
    for (const field of lastPageFields) bytes.writeUInt32LE(bytes.readUInt32LE(field) + 2, field);
    fs.writeFileSync(dataFile, bytes);
    expect(await (await open()).count('/a/', { revision: 202 })).toBe(201);
  });
});
