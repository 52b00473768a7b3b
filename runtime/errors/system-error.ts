import { getSystemErrorMap } from 'node:util';

const FILE_IN_THE_WAY = 'there is a file where a folder must be';

/** Such as `ENOENT`, if the error has one. */
export const errorCode = (error: unknown): unknown =>
  error instanceof Error && 'code' in error ? error.code : undefined;

/** Whether the system refused a call, as opposed to a fault in the code. */
export const isSystemError = (error: unknown): error is NodeJS.ErrnoException =>
  error instanceof Error && 'syscall' in error;

/** Why a call failed, in plain words such as "permission denied", or else the error's message. */
export function errorReason(error: unknown): string {
  if (!isSystemError(error)) return error instanceof Error ? error.message : String(error);
  const { code, syscall, errno = 0, message } = error;
  if (code === 'ENOTDIR' || (code === 'EEXIST' && syscall === 'mkdir')) return FILE_IN_THE_WAY;
  if (code === 'EISDIR' || code === 'ERR_FS_EISDIR') return 'it is a folder, not a file';
  return getSystemErrorMap().get(errno)?.[1] ?? message;
}
