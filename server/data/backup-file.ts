import { randomUUID } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { open, rename, rm, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { pipeline as chain, type Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { decodeBackup, type BackedUp, type Summary } from '../../plugins/backup/format.js';
import { UserError } from '../../runtime/errors/user-error.js';
import { errorCode, errorReason } from '../../runtime/errors/system-error.js';

type Visit = (record: BackedUp) => Promise<void> | void;

async function decodeFile(file: string, visit: Visit): Promise<Summary> {
  if (!(await stat(file)).isFile()) throw new UserError('it is not a regular file');
  // A failure reaches the reader through the last stream.
  const bytes = chain(createReadStream(file), createGunzip({ chunkSize: 64 * 1024 }), () => {});
  try {
    return await decodeBackup(bytes, visit);
  } catch (error) {
    if (errorCode(error) === 'Z_BUF_ERROR') throw new UserError('it is cut short');
    if (errorCode(error) !== 'Z_DATA_ERROR') throw error;
    throw new UserError(`it is damaged, or not a kindsmith backup (${errorReason(error)})`);
  } finally {
    bytes.destroy();
  }
}

/** Resolves only if the file is a whole and sound backup. */
export function readBackup(file: string, visit: Visit): Promise<Summary> {
  return decodeFile(file, visit).catch((cause: unknown) => {
    throw new UserError(`cannot restore ${file}: ${errorReason(cause)}`, { cause });
  });
}

async function flushFolder(folder: string): Promise<void> {
  // Windows cannot flush a folder.
  if (process.platform === 'win32') return;
  const handle = await open(folder, 'r');
  await handle.sync().finally(() => handle.close());
}

/** The file gets its name only once it is on the disk, and has been read back whole. */
export async function writeBackup(file: string, bytes: Readable): Promise<Summary> {
  const draft = `${file}.${randomUUID()}.partial`;
  try {
    // A rename would replace a device, and not write to it.
    if ((await stat(file).catch(() => undefined))?.isFile() === false)
      throw new UserError('it is not a regular file');
    await pipeline(bytes, createWriteStream(draft, { flags: 'wx', mode: 0o600, flush: true }));
    const summary = await decodeFile(draft, () => {});
    await rename(draft, file);
    await flushFolder(dirname(file));
    return summary;
  } catch (cause) {
    bytes.destroy();
    await rm(draft, { force: true }).catch(() => {});
    throw new UserError(`cannot write ${file}: ${errorReason(cause)}`, { cause });
  }
}
