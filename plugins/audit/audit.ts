import type { Attributes, User } from '../../runtime/access.js';
import type { AuditFilters } from '../../runtime/api-server.js';
import { StatusError } from '../../runtime/errors/status-error.js';
import { attributesOf } from '../../runtime/http/attributes.js';
import type { Exchange } from '../../runtime/http/exchange.js';
import { isUpgrade } from '../../runtime/http/upgrade.js';
import type { Logger } from '../../runtime/logger.js';
import { within, type Backend } from './backends.js';
import { ruleFor, type Policy, type Stage } from './policy.js';
import { arrivalOf, RequestRecord, type Arrival } from './request-record.js';

export interface Audit extends AuditFilters {
  /** Lets requests under way leave their last events, and delivers what is buffered. */
  close(): Promise<void>;
}

const NOBODY: User = { name: '', groups: [] };
const STREAMS = ['attach', 'exec', 'log', 'portforward', 'proxy'];
const LAST_EVENTS_MS = 2000;

const isLongRunning = (ctx: Exchange, { verb, resource }: Attributes) =>
  verb === 'watch' || STREAMS.includes(resource?.subresource ?? '') || isUpgrade(ctx) || ctx.state.isStream;

/** Node has no event for this. Every way to begin an audited response passes through `writeHead`. */
function onceHeadIsWritten({ res }: Exchange, listener: () => void): void {
  const { writeHead } = res;
  res.writeHead = (...args: unknown[]) => {
    res.writeHead = writeHead;
    Reflect.apply(writeHead, res, args);
    listener();
    return res;
  };
}

export function audit(policy: Policy, backends: readonly Backend[], logger: Logger): Audit {
  const underWay = new Map<Exchange, { readonly arrival: Arrival; record?: RequestRecord }>();
  let onIdle = () => {};

  /** Never rejects. Resolves with whether every strict back end has taken the event. */
  async function emit(record: RequestRecord, stage: Stage, code?: number): Promise<boolean> {
    try {
      const event = record.eventAt(stage, code);
      return !event || (await Promise.all(backends.map((backend) => backend.take(event)))).every(Boolean);
    } catch (error) {
      logger.error('cannot make an audit event', { error });
      return false;
    }
  }

  /** A request that ended before anyone was authenticated has only one event. */
  async function recordStranger(ctx: Exchange, arrival: Arrival) {
    const attributes = attributesOf(NOBODY, ctx.state.info);
    const rule = ruleFor(policy, attributes);
    if (!rule) return;
    const record = new RequestRecord(ctx, arrival, attributes, rule);
    const code = ctx.res.statusCode;
    if (code === 401) record.concluded(new StatusError('Unauthorized', 'Unauthorized').toStatus());
    await emit(record, code === 401 ? 'ResponseStarted' : 'ResponseComplete', code);
  }

  return {
    async outermost(ctx, next) {
      const arrival = arrivalOf(ctx);
      ctx.res.setHeader('audit-id', arrival.id);
      underWay.set(ctx, { arrival });
      try {
        await next();
      } finally {
        const { record } = underWay.get(ctx) ?? {};
        const { user, info } = ctx.state;
        if (record?.panicked) await emit(record, 'Panic', 500);
        else if (record) await emit(record, 'ResponseComplete', ctx.res.statusCode);
        else if (info && !user) await recordStranger(ctx, arrival);
        underWay.delete(ctx);
        if (underWay.size === 0) onIdle();
      }
    },

    async authenticated(ctx, next) {
      const entry = underWay.get(ctx);
      const attributes = attributesOf(ctx.state.user, ctx.state.info);
      const rule = ruleFor(policy, attributes);
      if (!entry || !rule) return next();
      const record = new RequestRecord(ctx, entry.arrival, attributes, rule);
      entry.record = ctx.state.witness = record;
      if (!(await emit(record, 'RequestReceived')))
        throw new StatusError('InternalError', 'Internal error occurred: failed to store audit event');
      onceHeadIsWritten(ctx, () => {
        if (isLongRunning(ctx, attributes)) void emit(record, 'ResponseStarted', ctx.res.statusCode);
      });
      try {
        await next();
      } catch (error) {
        record.panicked = !(error instanceof StatusError);
        throw error;
      }
    },

    async close() {
      if (underWay.size > 0) await within(LAST_EVENTS_MS, new Promise<void>((resolve) => (onIdle = resolve)));
      await Promise.all(backends.map((backend) => backend.close()));
    },
  };
}
