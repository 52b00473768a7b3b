import { setTimeout as sleep } from 'node:timers/promises';
import { attributesOf } from '../../runtime/http/attributes.js';
import type { Exchange, Filter } from '../../runtime/http/exchange.js';
import type { Metrics } from '../../runtime/metrics/metrics.js';
import { parseDuration } from '../../runtime/values/duration.js';
import type { Classifier } from './configuration.js';
import type { Dispatcher } from './dispatcher.js';
import type { Ticket } from './level.js';
import { distinguisherOf } from './matching.js';
import { flowMetrics } from './metrics.js';
import { tooManyRequests } from './refusal.js';

const LONGEST_WAIT_MS = 15_000;
/** Refusals are spread over this long, or a client that retries at once would fill the thread with them. */
const REFUSAL_SPREAD_MS = 250;

/** A request may spend a quarter of its `timeout` in a queue. */
function patienceOf({ state }: Exchange): number {
  const timeout = state.info.query.get('timeout');
  const milliseconds = timeout ? Number(parseDuration(timeout) ?? 0) / 1e6 : 0;
  return milliseconds > 0 ? Math.min(milliseconds / 4, LONGEST_WAIT_MS) : LONGEST_WAIT_MS;
}

function waitForTurn(ctx: Exchange, ticket: Ticket): Promise<'started' | 'timedOut' | 'cancelled'> {
  const { req, res } = ctx;
  return new Promise((resolve) => {
    function settle(outcome: Parameters<typeof resolve>[0]) {
      clearTimeout(timer);
      res.off('close', cancel);
      req.off('aborted', cancel);
      resolve(outcome);
    }
    const cancel = () => settle('cancelled');
    const timer = setTimeout(settle, patienceOf(ctx), 'timedOut');
    ticket.proceed = () => settle('started');
    res.on('close', cancel);
    req.on('aborted', cancel);
    if (req.aborted || res.destroyed) cancel();
  });
}

/** Holds a seat for each request until it is answered, or its answer turns into a stream. */
export function priorityAndFairness(dispatcher: Dispatcher, classify: Classifier, metrics: Metrics): Filter {
  const record = flowMetrics(metrics, dispatcher);
  return async (ctx, next) => {
    const attributes = attributesOf(ctx.state.user, ctx.state.info);
    const { name, uid, spec, level } = classify(attributes);
    if (uid) ctx.res.setHeader('x-kubernetes-pf-flowschema-uid', uid);
    if (level.uid) ctx.res.setHeader('x-kubernetes-pf-prioritylevel-uid', level.uid);
    const distinguisher = distinguisherOf(spec, attributes);
    const ticket: Ticket = { level, schema: name, distinguisher, attributes, arrivedAt: Date.now() };
    const release = (ctx.state.releaseSeat = () => {
      record.finished(ticket);
      dispatcher.release(ticket);
    });
    const admission = dispatcher.admit(ticket);
    try {
      const outcome = admission === 'waiting' ? await waitForTurn(ctx, ticket) : admission;
      if (outcome === 'started') {
        record.started(ticket);
        return await next();
      }
      record.refused(ticket, outcome);
      level.counts.rejected++;
      if (outcome !== 'rejected') level.counts[outcome]++;
    } finally {
      release();
    }
    if (admission === 'rejected') await sleep(Math.random() * REFUSAL_SPREAD_MS);
    // Its deadline may have passed meanwhile, and answered it.
    if (!ctx.state.timedOut) await tooManyRequests(ctx);
  };
}
