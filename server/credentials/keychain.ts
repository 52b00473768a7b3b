import { join } from 'node:path';
import { UserError } from '../../runtime/errors/user-error.js';
import { readIfPresent, writeAtomically } from '../files.js';

/** Where secrets are kept between starts. */
export interface Keychain {
  read(name: string): string | undefined;
  write(name: string, text: string): void;
  /** The error for a file that cannot be used. */
  refuse(name: string, fault: string, advice: string): UserError;
}

/** Files that only their owner can read. Without a folder, nothing is kept. */
export function openKeychain(folder: string | undefined): Keychain {
  const path = (name: string) => join(folder ?? '', name);
  return {
    read: (name) => (folder === undefined ? undefined : readIfPresent(path(name))),
    write(name, text) {
      if (folder !== undefined) writeAtomically(path(name), text, { mode: 0o600, flush: true });
    },
    refuse: (name, fault, advice) => new UserError(`${path(name)} ${fault}; ${advice}`),
  };
}
