import { STATUS_CODES } from 'node:http';
import { conflict, detailsOf, reasonFor, StatusError } from '../../runtime/errors/status-error.js';
import type { Exchange, Filter } from '../../runtime/http/exchange.js';
import { isLongRunning, type Target } from '../../runtime/http/request-info.js';
import { closeSignal } from '../../runtime/http/respond.js';
import { MODIFIED_MEANWHILE } from '../../runtime/registry/update.js';
import type { Storage } from '../../runtime/storage/storage.js';
import { losesAnswer, type ErrorEffect, type Fault } from './fault.js';
import type { Faults } from './faults.js';
import { summaryOf, type RequestSummary } from './summary.js';

type Next = () => Promise<void>;

function errorOf(effect: ErrorEffect, target: Target): StatusError {
  const { code = 500, reason = reasonFor(code), retryAfterSeconds } = effect;
  const { message = `injected fault: ${STATUS_CODES[code] ?? code}` } = effect;
  const details = { ...detailsOf(target, target.name), retryAfterSeconds };
  return new StatusError(reason, message, details, { code });
}

/** Ends early once any of the signals aborts. */
function pause(milliseconds: number, signals: readonly AbortSignal[]): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(end, milliseconds);
    function end() {
      clearTimeout(timer);
      for (const signal of signals) signal.removeEventListener('abort', end);
      resolve();
    }
    for (const signal of signals) signal.addEventListener('abort', end);
    if (signals.some(({ aborted }) => aborted)) end();
  });
}

/** Serves the request, and answers with `error` whatever came of it. */
async function loseAnswer({ state }: Exchange, next: Next, error: StatusError): Promise<void> {
  state.beforeSuccess = () => {
    throw error;
  };
  try {
    await next();
  } catch (failure) {
    state.logFailure?.(failure);
    throw error;
  }
}

/** Lets a fault end the watch, which always gets to begin. */
function interruptible({ state }: Exchange, storage: Storage): (fault: Fault) => void {
  const ending = new AbortController();
  let cause: Fault | undefined;
  state.endings = [...state.endings, ending.signal];
  state.interceptEvents = async function* (batches) {
    let begun = false;
    for await (const batch of batches) {
      if (cause && begun) break;
      begun = true;
      yield cause ? [] : batch;
    }
    if (cause?.type !== 'expireWatch') return;
    const asked = Number(state.info.query.get('resourceVersion')) || 0;
    throw new StatusError('Expired', `too old resource version: ${asked} (${await storage.revision()})`);
  };
  return (fault) => {
    cause = fault;
    ending.abort();
  };
}

/** Resolves with whether the client still waits for an answer. */
async function delay(ctx: Exchange, faults: Faults, request: RequestSummary): Promise<boolean> {
  const hit = faults.fire(request, ({ type }) => type === 'delay');
  if (hit?.fault.type !== 'delay') return true;
  const closed = closeSignal(ctx);
  // Requests that match no fault must not queue behind this one.
  ctx.state.releaseSeat?.();
  await pause(hit.fault.milliseconds, [closed, hit.removed, ...ctx.state.endings]);
  return !closed.aborted;
}

/** Goes after authorization. A request meets at most one delay, and then at most one other fault. */
export function injection(faults: Faults, storage: Storage): Filter {
  return async (ctx, next) => {
    const { info, user } = ctx.state;
    const { target } = info;
    if (!target) return next();
    const request = summaryOf(info, user);
    if (!(await delay(ctx, faults, request))) {
      return;
    }
    const applies = (each: Fault) => each.type !== 'delay' && !(losesAnswer(each) && isLongRunning(info));
    const fault = faults.fire(request, applies)?.fault;
    if (fault?.type === 'conflict') throw conflict(target, target.name, MODIFIED_MEANWHILE);
    if (fault?.type === 'error') {
      if (fault.afterWrite) return loseAnswer(ctx, next, errorOf(fault, target));
      throw errorOf(fault, target);
    }
    if (request.verb !== 'watch') return next();
    const end = interruptible(ctx, storage);
    if (fault) {
      end(fault);
      return next();
    }
    await next().finally(faults.track({ request, end }));
  };
}
