import { getSystemErrorMap } from 'node:util';

/** Such as `ENOENT`, if the error has one. */
export const errorCode = (error: unknown): unknown =>
  error instanceof Error && 'code' in error ? error.code : undefined;

/** The system's words for a failed call, such as "permission denied", or else the error's message. */
export function errorReason(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const [, words] = ('errno' in error && getSystemErrorMap().get(Number(error.errno))) || [];
  // zlib's errors have an errno too, of another numbering.
  return words && !String(errorCode(error)).startsWith('Z_') ? words : error.message;
}
