import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { gauge, type Family } from './metrics.js';

/** The size of lmdb's files in a data folder. */
export async function dataSize(folder: string): Promise<Family[]> {
  const size = gauge('apiserver_storage_size_bytes', 'Size of the database on disk.', 'storage_cluster_id');
  try {
    const names = (await readdir(folder, { recursive: true })).filter((name) => name.endsWith('.mdb'));
    for (const name of names) size.at('lmdb').value += (await stat(join(folder, name))).size;
    return [size];
  } catch {
    return [];
  }
}
