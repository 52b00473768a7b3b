import { printable } from '../generator/diagnostics.js';
import { errorReason, isSystemError } from '../runtime/errors/system-error.js';
import { UserError } from '../runtime/errors/user-error.js';

/** What a person can mend, as lines to print: that includes any file or folder that the system refuses. */
export function describeFault(error: unknown): string | undefined {
  if (error instanceof UserError) return error.message.replace(/^/gm, 'error: ');
  if (!isSystemError(error)) return undefined;
  const path = error.syscall === 'uv_cwd' ? 'the current folder' : error.path;
  return path && `error: cannot use ${printable(path)}: ${errorReason(error)}`;
}
