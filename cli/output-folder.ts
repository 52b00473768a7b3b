import { relative } from 'node:path';
import { UserError } from '../runtime/errors/user-error.js';

/** For the `--output` of `docs` and `export`. */
export function checkOutputFolder(output: string): void {
  if (output === '') throw new UserError('--output needs a folder');
  if (/^schemas([/\\]|$)/.test(relative('.', output)))
    throw new UserError('--output may not be in schemas/, where its files would be read as schemas');
}
