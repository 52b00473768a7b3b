import { StatusError } from '../../../runtime/errors/status-error.js';

const textOf = (error: unknown) => (error instanceof Error ? error.message || error.name : String(error));

/** A call that gave no usable answer: the only kind of error that `failurePolicy: Ignore` forgives. */
export class CallFailure extends Error {
  constructor(what: string, cause: unknown) {
    super(`${what}: ${textOf(cause)}`);
  }
}

/** Unlike other internal errors, it tells the client the cause, which lies with a webhook. */
export function webhookError(cause: unknown): StatusError {
  const message = textOf(cause);
  return new StatusError('InternalError', `Internal error occurred: ${message}`, { causes: [{ message }] });
}
