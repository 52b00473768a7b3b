// How a terminal session or a forwarded connection ended, as its error channel tells it.
import { StatusError } from '../errors/status-error.js';
import type { Status } from '../meta/types.js';

const NON_ZERO = 'NonZeroExitCode';

export function outcomeOfExit(code: number): Status {
  const status = { kind: 'Status', apiVersion: 'v1', metadata: {} } as const;
  if (code === 0) return { ...status, status: 'Success' };
  return {
    ...status,
    status: 'Failure',
    message: `command terminated with non-zero exit code: ${code}`,
    reason: NON_ZERO,
    details: { causes: [{ reason: 'ExitCode', message: String(code) }] },
  };
}

/** Throws if the session failed in another way than by its exit code. */
export function exitCodeOf({ status, reason, message, details }: Status): number {
  if (status === 'Success') return 0;
  const code = Number(details?.causes?.find((cause) => cause.reason === 'ExitCode')?.message);
  if (reason === NON_ZERO && Number.isInteger(code)) return code;
  throw new StatusError('InternalError', message ?? 'the session failed for no given reason');
}

const INTERRUPTIONS: readonly unknown[] = [
  'ERR_STREAM_PREMATURE_CLOSE',
  'ERR_STREAM_DESTROYED',
  'ERR_STREAM_UNABLE_TO_PIPE',
];

/** Whether it is what a hook gets for no more than using a signal that aborts, or a stream that is closed. */
export const isInterruption = (error: unknown): boolean =>
  error instanceof Error &&
  (error.name === 'AbortError' || ('code' in error && INTERRUPTIONS.includes(error.code)));

export const isSystemError = (error: unknown): error is NodeJS.ErrnoException =>
  error instanceof Error && 'syscall' in error && 'code' in error;

/** Only a `StatusError`'s message is meant for the client. A system error's would tell an address. */
function reasonOf(error: unknown): string {
  if (error instanceof StatusError) return error.message;
  return isSystemError(error) ? `${error.syscall} ${error.code}` : 'the connection failed';
}

export const portFailure = (port: number, error: unknown): string =>
  `error forwarding port ${port}: ${reasonOf(error)}`;
