// What /debug/api_priority_and_fairness/ shows, in Kubernetes' columns.
import { noSuchPath } from '../../runtime/errors/status-error.js';
import type { Exchange } from '../../runtime/http/exchange.js';
import { sendText } from '../../runtime/http/respond.js';
import type { Level, Ticket } from './level.js';

type Row = readonly (string | number | boolean)[];

/** Of a level with more queues than this, only those in use are shown. */
const MOST_QUEUES_SHOWN = 1024;
/** A longer cell does not widen its column. */
const WIDEST_COLUMN = 100;

const heading = (names: string): Row => names.split(' ');
const seatSeconds = (milliseconds: number) => `${(milliseconds / 1000).toFixed(8)}ss`;
const time = (at: number | undefined) =>
  at === undefined ? '0001-01-01T00:00:00Z' : new Date(at).toISOString();

function levelRows(levels: readonly Level[]): Row[] {
  return [
    heading(
      'PriorityLevelName ActiveQueues IsIdle IsQuiescing WaitingRequests ExecutingRequests DispatchedRequests RejectedRequests TimedoutRequests CancelledRequests',
    ),
    ...levels.map(({ name, queuing, queues, isIdle, isQuiescing, waiting, executing, counts }) => {
      const active = queuing
        ? [...queues.values()].filter((queue) => queue.waiting.size + queue.executing > 0)
        : [];
      const { dispatched, rejected, timedOut, cancelled } = counts;
      return [
        name,
        active.length,
        isIdle,
        isQuiescing,
        waiting,
        executing.size,
        dispatched,
        rejected,
        timedOut,
        cancelled,
      ];
    }),
  ];
}

function queueRows(levels: readonly Level[]): Row[] {
  return [
    heading(
      'PriorityLevelName Index PendingRequests ExecutingRequests SeatsInUse NextDispatchR InitialSeatsSum MaxSeatsSum TotalWorkSum',
    ),
    ...levels.flatMap(({ name, queuing, queues }) => {
      const count = queuing?.queues ?? 0;
      return [...(count > MOST_QUEUES_SHOWN ? queues : Array(count)).keys()].map((index) => {
        const { waiting, executing = 0, served = 0 } = queues.get(index) ?? {};
        const pending = waiting?.size ?? 0;
        return [
          name,
          index,
          pending,
          executing,
          executing,
          seatSeconds(served),
          pending,
          pending,
          seatSeconds(0),
        ];
      });
    }),
  ];
}

function detailsOf({ attributes: { user, verb, path, resource } }: Ticket): Row {
  const { namespace = '', name = '', version = '', plural = '', subresource = '' } = resource ?? {};
  return [user.name, verb, path, namespace, name, version, plural, subresource];
}

function requestRows(levels: readonly Level[], detailed: boolean): Row[] {
  function rowOf(ticket: Ticket, place: number): Row {
    const { level, schema, queue, distinguisher, arrivedAt, startedAt } = ticket;
    const row = [
      level.name,
      schema,
      level.queuing && queue ? queue.index : -1,
      place,
      distinguisher,
      time(arrivedAt),
      1,
      0,
      '0s',
      time(startedAt),
    ];
    return detailed ? [...row, ...detailsOf(ticket)] : row;
  }
  return [
    [
      // The misspelling is Kubernetes'.
      ...heading(
        'PriorityLevelName FlowSchemaName QueueIndex RequestIndexInQueue FlowDistingsher ArriveTime InitialSeats FinalSeats AdditionalLatency StartTime',
      ),
      ...(detailed ? heading('UserName Verb APIPath Namespace Name APIVersion Resource SubResource') : []),
    ],
    ...levels.flatMap(({ queues, executing }) => [
      ...[...queues.values()].flatMap(({ waiting }) => [...waiting].map(rowOf)),
      ...[...executing].map((ticket) => rowOf(ticket, -1)),
    ]),
  ];
}

/** Commas and line breaks in a user's text are escaped, so that it cannot forge a cell or a row. */
function tabulate(rows: readonly Row[]): string {
  const texts = rows.map((row) => row.map((cell) => String(cell).replace(/[,\p{Cc}]/gu, encodeURIComponent)));
  const widths: number[] = [];
  for (const row of texts)
    for (const [at, { length }] of row.entries())
      widths[at] = Math.max(widths[at] ?? 0, Math.min(length, WIDEST_COLUMN));
  const lineOf = (row: string[]) =>
    row.map((text, at) => (at < row.length - 1 ? `${text}, `.padEnd((widths[at] ?? 0) + 2) : text)).join('');
  return texts.map((row) => `${lineOf(row)}\n`).join('');
}

export function sendDump(ctx: Exchange, name: string, unsorted: Iterable<Level>): Promise<void> {
  const levels = [...unsorted].sort((a, b) => (a.name < b.name ? -1 : 1));
  const send = (rows: Row[]) => sendText(ctx, 200, tabulate(rows));
  if (name === 'dump_priority_levels') return send(levelRows(levels));
  if (name === 'dump_queues') return send(queueRows(levels));
  if (name !== 'dump_requests') throw noSuchPath();
  return send(requestRows(levels, !!ctx.state.info.query.get('includeRequestDetails')));
}
