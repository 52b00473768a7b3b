import * as fs from 'node:fs';
import { readdir, rm } from 'node:fs/promises';
import { dirname, join, parse } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import type { Logger } from '../../runtime/logger.js';

/** A limit of 0 is none. */
export interface Rotation {
  readonly maxBytes: number;
  readonly maxBackups: number;
  readonly maxAgeMs: number;
  readonly compress: boolean;
}

const OWNER_ONLY = 0o600;
const STAMP = /^(\d{4}-\d\d-\d\dT\d\d)-(\d\d)-(\d\d\.\d{3})$/;

/** `audit.log` becomes `audit-2026-01-02T15-04-05.000.log`. */
function backupName(file: string, time: number): string {
  const { dir, name, ext } = parse(file);
  return join(dir, `${name}-${new Date(time).toISOString().slice(0, -1).replaceAll(':', '-')}${ext}`);
}

/** When each backup was made, the newest first. */
async function backupTimes(file: string): Promise<number[]> {
  const { dir, name } = parse(file);
  const times = (await readdir(dir)).flatMap((entry) => {
    const stamp = entry.slice(name.length + 1).slice(0, '2026-01-02T15-04-05.000'.length);
    const time = Date.parse(stamp.replace(STAMP, '$1:$2:$3Z'));
    if (Number.isNaN(time)) return [];
    const backup = backupName(file, time);
    return [backup, `${backup}.gz`].includes(join(dir, entry)) ? [time] : [];
  });
  return [...new Set(times)].sort((a, b) => b - a);
}

async function tidy(file: string, { maxBackups, maxAgeMs, compress }: Rotation): Promise<void> {
  for (const [index, time] of (await backupTimes(file)).entries()) {
    const backup = backupName(file, time);
    if ((maxBackups > 0 && index >= maxBackups) || (maxAgeMs > 0 && Date.now() - time > maxAgeMs)) {
      await Promise.all([rm(backup, { force: true }), rm(`${backup}.gz`, { force: true })]);
    } else if (compress && fs.existsSync(backup)) {
      const packed = fs.createWriteStream(`${backup}.gz`, { mode: OWNER_ONLY });
      await pipeline(fs.createReadStream(backup), createGzip(), packed);
      await rm(backup);
    }
  }
}

/** A file that only its owner can read. A line has reached the system when `append` returns, and is never split. */
export class LogFile {
  readonly #file: string;
  readonly #rotation: Rotation;
  readonly #logger: Logger;
  #descriptor: number | undefined;
  #size = 0;
  /** A device or a pipe is left as it is. */
  #isRegular = false;
  #lastBackup = 0;
  #tidying = Promise.resolve();

  constructor(file: string, rotation: Rotation, logger: Logger) {
    this.#file = file;
    this.#rotation = rotation;
    this.#logger = logger;
    this.#open();
  }

  append(line: string): void {
    const bytes = Buffer.from(`${line}\n`);
    const { maxBytes } = this.#rotation;
    if (this.#isRegular && maxBytes > 0 && this.#size > 0 && this.#size + bytes.length > maxBytes)
      this.#rotate();
    fs.writeFileSync(this.#descriptor ?? this.#open(), bytes);
    this.#size += bytes.length;
  }

  async close(): Promise<void> {
    this.#release();
    await this.#tidying;
  }

  #open(): number {
    fs.mkdirSync(dirname(this.#file), { recursive: true });
    const descriptor = (this.#descriptor = fs.openSync(this.#file, 'a', OWNER_ONLY));
    const stats = fs.fstatSync(descriptor);
    this.#size = stats.size;
    this.#isRegular = stats.isFile();
    if (!this.#isRegular) return descriptor;
    fs.fchmodSync(descriptor, OWNER_ONLY);
    this.#tidying = this.#tidying
      .then(() => tidy(this.#file, this.#rotation))
      .catch((error: unknown) => this.#logger.error('cannot tidy old audit logs', { error }));
    return descriptor;
  }

  #release(): void {
    if (this.#descriptor !== undefined) fs.closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }

  #rotate(): void {
    this.#release();
    // Two backups within a millisecond still get two names.
    this.#lastBackup = Math.max(Date.now(), this.#lastBackup + 1);
    if (fs.existsSync(this.#file)) fs.renameSync(this.#file, backupName(this.#file, this.#lastBackup));
  }
}
