import { FLOW_CONTROL_SECONDS } from '../../runtime/metrics/buckets.js';
import { gauge, type Family, type Metrics, type Series } from '../../runtime/metrics/metrics.js';
import { cached } from '../../runtime/values/lazy.js';
import type { Dispatcher } from './dispatcher.js';
import type { Level, Ticket } from './level.js';

const PREFIX = 'apiserver_flowcontrol_';
const LABELS = ['flow_schema', 'priority_level'];
const REASONS = { timedOut: 'time-out', cancelled: 'cancelled' };

function gauges({ levels }: Dispatcher, seen: Family): Family[] {
  const waiting = gauge(`${PREFIX}current_inqueue_requests`, 'Requests in a queue.', ...LABELS);
  const running = gauge(`${PREFIX}current_executing_requests`, 'Requests under way.', ...LABELS);
  const seated = gauge(`${PREFIX}current_executing_seats`, 'Seats in use.', ...LABELS);
  const nominal = gauge(`${PREFIX}nominal_limit_seats`, "A level's own seats.", 'priority_level');
  const limit = gauge(
    `${PREFIX}current_limit_seats`,
    "A level's own seats and those that it has borrowed.",
    'priority_level',
  );
  for (const { labels } of seen.series.values())
    for (const each of [waiting, running, seated]) each.at(...labels);
  for (const { name, seats, executing, queues } of levels.values()) {
    nominal.at(name).value = seats;
    limit.at(name).value = Math.max(seats, executing.size);
    for (const { schema } of executing) seated.at(schema, name).value = ++running.at(schema, name).value;
    for (const queue of queues.values())
      for (const { schema } of queue.waiting) waiting.at(schema, name).value++;
  }
  return [waiting, running, seated, nominal, limit];
}

export function flowMetrics(metrics: Metrics, dispatcher: Dispatcher) {
  const dispatched = metrics.counter(
    `${PREFIX}dispatched_requests_total`,
    'Requests that got a seat.',
    LABELS,
  );
  const rejected = metrics.counter(`${PREFIX}rejected_requests_total`, 'Requests that got none.', [
    ...LABELS,
    'reason',
  ]);
  const waits = metrics.histogram(
    `${PREFIX}request_wait_duration_seconds`,
    'How long requests waited for a seat.',
    [...LABELS, 'execute'],
    FLOW_CONTROL_SECONDS,
  );
  const runs = metrics.histogram(
    `${PREFIX}request_execution_seconds`,
    'How long requests held a seat.',
    [...LABELS, 'type'],
    FLOW_CONTROL_SECONDS,
  );
  metrics.onScrape(() => gauges(dispatcher, dispatched));

  const known = new WeakMap<
    Level,
    Map<string, { count: Series; wait: Series; regular?: Series; watch?: Series }>
  >();
  const seriesOf = ({ level, schema }: Ticket) =>
    cached(
      cached(known, level, () => new Map()),
      schema,
      () => ({
        count: dispatched.at(schema, level.name),
        wait: waits.at(schema, level.name, 'true'),
        regular: undefined,
        watch: undefined,
      }),
    );

  return {
    started(ticket: Ticket): void {
      const { count, wait } = seriesOf(ticket);
      count.value++;
      wait.observe(Math.max(0, (ticket.startedAt ?? 0) - ticket.arrivedAt) / 1000);
    },
    /** Call it before the seat is released. It passes over a ticket that holds none. */
    finished(ticket: Ticket): void {
      const { level, schema, startedAt = 0, attributes } = ticket;
      if (!ticket.leaveSeat) return;
      const type = attributes.verb === 'watch' ? 'watch' : 'regular';
      const run: Series = (seriesOf(ticket)[type] ??= runs.at(schema, level.name, type));
      run.observe(Math.max(0, Date.now() - startedAt) / 1000);
    },
    refused({ level, schema, arrivedAt }: Ticket, outcome: 'rejected' | keyof typeof REASONS): void {
      const atOnce = level.queuing ? 'queue-full' : 'concurrency-limit';
      rejected.at(schema, level.name, outcome === 'rejected' ? atOnce : REASONS[outcome]).value++;
      waits.at(schema, level.name, 'false').observe(Math.max(0, Date.now() - arrivedAt) / 1000);
    },
  };
}
