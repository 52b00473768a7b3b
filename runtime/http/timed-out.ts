import { StatusError } from '../errors/status-error.js';
import type { RequestState } from './exchange.js';

export const timedOut = (): StatusError =>
  new StatusError('Timeout', 'Timeout: request did not complete within the allotted timeout');

/** Stops a handler whose client has already been told that its time is up. */
export function checkDeadline(state: RequestState): void {
  if (state.timedOut) throw timedOut();
}
