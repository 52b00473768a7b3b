import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { openLmdbStorage } from '../../../runtime/storage/lmdb.js';
import { describeStorageContract } from './contract.js';
import { changesOf, content, textOf } from './records.js';

const scratch = mkdtempSync(join(tmpdir(), 'kindsmith-storage-'));
afterAll(() => rmSync(scratch, { recursive: true }));

describeStorageContract((options) => openLmdbStorage(mkdtempSync(join(scratch, 'data-')), options));

test('a time to live runs on across a restart', async () => {
  const folder = mkdtempSync(join(scratch, 'data-'));
  const first = await openLmdbStorage(folder, { now: () => 0 });
  await first.create('/a/x', { ...content('short'), ttl: 60 });
  const { revision } = await first.create('/a/y', { ...content('long'), ttl: 61 });
  await first.close();

  const second = await openLmdbStorage(folder, { now: () => 60_000 });
  const changes = await changesOf(second, '/a/', { after: revision, until: revision + 1 });
  expect(changes.map(({ previous, current }) => [textOf(previous), current])).toEqual([['short', undefined]]);
  expect(textOf(await second.get('/a/y'))).toBe('long');
  await second.close();
});
