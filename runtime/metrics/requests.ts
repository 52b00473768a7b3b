import type { Exchange } from '../http/exchange.js';
import type { Route } from '../routing/route.js';
import type { Scheme } from '../scheme.js';
import { cached } from '../values/lazy.js';
import { REQUEST_SECONDS, RESPONSE_BYTES } from './buckets.js';
import { gauge, type Family, type Metrics, type Series } from './metrics.js';
import { dryRunOf, PLACE_LABELS, placeOf, verbOf } from './request-labels.js';
import { Roster } from '../values/roster.js';

const READS = ['GET', 'LIST', 'WATCH', 'HEAD', 'OPTIONS'];
const LABELS = ['verb', ...PLACE_LABELS];

/** The series of requests that differ only in their status. */
interface Tally {
  readonly verb: string;
  readonly dryRun: string;
  readonly labels: readonly string[];
  readonly totals: Map<number, Series>;
  readonly duration: Series;
  readonly size: Series | undefined;
}

function familiesOf(metrics: Metrics) {
  return {
    total: metrics.counter('apiserver_request_total', 'Requests that have ended.', [
      'code',
      'dry_run',
      ...LABELS,
    ]),
    duration: metrics.histogram(
      'apiserver_request_duration_seconds',
      'How long requests took.',
      ['dry_run', ...LABELS],
      REQUEST_SECONDS,
    ),
    size: metrics.histogram('apiserver_response_sizes', 'Bytes sent for reads.', LABELS, RESPONSE_BYTES),
    events: metrics.counter('apiserver_watch_events_total', 'Events sent to watchers.', [
      'group',
      'version',
      'resource',
    ]),
    deprecated: metrics.family({
      name: 'apiserver_requested_deprecated_apis',
      help: 'Deprecated APIs that have been asked for.',
      type: 'gauge',
      labels: ['group', 'version', 'resource', 'subresource', 'removed_release'],
    }),
  };
}

/** Counts requests. One that reaches a route finds its series through that route, without a look at its labels. */
export class RequestMetrics {
  readonly #scheme: Scheme;
  readonly #families: ReturnType<typeof familiesOf>;
  readonly #tallies = new WeakMap<Route, Tally[]>();
  readonly #open = new Roster<Exchange>();

  constructor(metrics: Metrics, scheme: Scheme) {
    this.#scheme = scheme;
    this.#families = familiesOf(metrics);
    metrics.onScrape(() => this.#gauges());
  }

  /** Gives the function to call when the request has ended. */
  begin(ctx: Exchange): (code: number, seconds: number) => void {
    const leave = this.#open.add(ctx);
    if (ctx.state.info.verb === 'watch') this.#countEventsOf(ctx);
    return (code, seconds) => {
      leave();
      this.#count(ctx, code, seconds);
    };
  }

  #countEventsOf(ctx: Exchange): void {
    let events: Series | undefined;
    ctx.state.countEvents = (count) => {
      events ??= this.#families.events.at(...placeOf(ctx, this.#scheme).slice(0, 3));
      events.value += count;
    };
  }

  #count(ctx: Exchange, code: number, seconds: number): void {
    const { totals, labels, dryRun, duration, size } = this.#tallyOf(ctx);
    cached(totals, code, () => this.#families.total.at(String(code), dryRun, ...labels)).value++;
    duration.observe(seconds);
    size?.observe(ctx.state.sentBytes ?? 0);
  }

  #tallyOf(ctx: Exchange): Tally {
    const { route } = ctx.state;
    const verb = verbOf(ctx);
    const dryRun = dryRunOf(ctx);
    const tallies = route ? cached(this.#tallies, route, (): Tally[] => []) : [];
    for (const tally of tallies) if (tally.verb === verb && tally.dryRun === dryRun) return tally;

    const labels = [verb, ...placeOf(ctx, this.#scheme)];
    const duration = this.#families.duration.at(dryRun, ...labels);
    const size = READS.includes(verb) ? this.#families.size.at(...labels) : undefined;
    const tally = { verb, dryRun, labels, duration, size, totals: new Map<number, Series>() };
    tallies.push(tally);
    this.#noteDeprecation(ctx);
    return tally;
  }

  #noteDeprecation(ctx: Exchange): void {
    if (ctx.state.isDeprecated)
      this.#families.deprecated.at(...placeOf(ctx, this.#scheme).slice(0, 4), '').value = 1;
  }

  #gauges(): Family[] {
    const long = gauge('apiserver_longrunning_requests', 'Open watches and streams.', ...LABELS);
    const short = gauge('apiserver_current_inflight_requests', 'Other requests under way.', 'request_kind');
    const [reads, writes] = [short.at('readOnly'), short.at('mutating')];
    for (const ctx of this.#open) {
      const verb = verbOf(ctx);
      if (verb === 'WATCH' || verb === 'CONNECT') long.at(verb, ...placeOf(ctx, this.#scheme)).value++;
      else (READS.includes(verb) ? reads : writes).value++;
      this.#noteDeprecation(ctx);
    }
    return [long, short];
  }
}
