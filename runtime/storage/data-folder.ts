import {
  closeSync,
  constants,
  existsSync,
  fstatSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  statSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { join } from 'node:path';
import { UserError } from '../errors/user-error.js';

const FORMAT = 1;

/** The storage's files inside a data folder, apart from what lmdb keeps in them. */
export class DataFolder {
  readonly dataFile: string;
  readonly #path: string;
  readonly #store: string;
  readonly #formatFile: string;
  readonly #ownerFile: string;

  constructor(path: string) {
    this.#path = path;
    this.#store = join(path, 'store');
    this.dataFile = join(this.#store, 'data.mdb');
    this.#formatFile = join(this.#store, 'format');
    this.#ownerFile = join(this.#store, 'owner');
  }

  /** Makes the folder if it is absent. Returns whether it holds a store already. */
  prepare(): boolean {
    if (statSync(this.#path, { throwIfNoEntry: false })?.isDirectory() === false) {
      throw this.refusal('is not a folder');
    }
    mkdirSync(this.#store, { recursive: true, mode: 0o700 });
    if (!existsSync(this.#formatFile)) return false;
    const format = readFileSync(this.#formatFile, 'utf8').trim();
    if (!/^[1-9]\d{0,8}$/.test(format)) throw this.damage('store/format is not a format version');
    if (Number(format) > FORMAT) {
      throw this.refusal(
        `has format ${format}, and this kindsmith reads format ${FORMAT}: upgrade kindsmith`,
      );
    }
    return true;
  }

  /** The last step in making a store. From then on, missing data is damage and not a fresh start. */
  recordFormat(): void {
    const draft = `${this.#formatFile}.new`;
    writeFileSync(draft, `${FORMAT}\n`, { mode: 0o600, flush: true });
    renameSync(draft, this.#formatFile);
    // Windows cannot flush a folder.
    if (process.platform === 'win32') return;
    for (const folder of [this.#store, this.#path]) {
      const fd = openSync(folder, 'r');
      fsyncSync(fd);
      closeSync(fd);
    }
  }

  /**
   * Marks the folder as this process's, until the function that it returns is called. The owner file is
   * held open, and holds the number of its own descriptor: that is true in no other process.
   */
  markOwned(): () => void {
    const fd = openSync(this.#ownerFile, constants.O_WRONLY | constants.O_CREAT, 0o600);
    try {
      // Written in place, which a full disk allows.
      writeSync(fd, `${String(fd).padStart(10)}\n`);
    } catch (error) {
      closeSync(fd);
      throw error;
    }
    return () => closeSync(fd);
  }

  isOwnedByThisProcess(): boolean {
    try {
      const held = fstatSync(Number.parseInt(readFileSync(this.#ownerFile, 'utf8')), { bigint: true });
      const file = statSync(this.#ownerFile, { bigint: true });
      return held.dev === file.dev && held.ino === file.ino;
    } catch {
      // There is no such file, or no such descriptor.
      return false;
    }
  }

  refusal(reason: string, cause?: unknown): UserError {
    return new UserError(`the data folder ${this.#path} ${reason}`, { cause });
  }

  damage(what: string): UserError {
    return this.refusal(`is damaged (${what}): restore it from a backup, or use another folder`);
  }
}
