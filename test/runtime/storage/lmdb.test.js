import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { openLmdbStorage } from '../../../runtime/storage/lmdb.js';
import { describeStorageContract } from './contract.js';

const scratch = mkdtempSync(join(tmpdir(), 'kindsmith-storage-'));
afterAll(() => rmSync(scratch, { recursive: true }));

describeStorageContract((options) => openLmdbStorage(mkdtempSync(join(scratch, 'data-')), options));
