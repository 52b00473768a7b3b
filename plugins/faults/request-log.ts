import { StatusError } from '../../runtime/errors/status-error.js';
import type { Exchange } from '../../runtime/http/exchange.js';
import { summaryOf, type RequestSummary } from './summary.js';

export interface LoggedRequest extends RequestSummary {
  /** Without the query. */
  readonly path: string;
  readonly userAgent: string;
  /** Absent until the answer begins, and if the client left before that. */
  readonly code?: number;
}

function describe(ctx: Exchange, code: number | undefined): LoggedRequest {
  const { info, user } = ctx.state;
  const request = { ...summaryOf(info, user), path: info.path, userAgent: ctx.get('user-agent') };
  return code === undefined ? request : { ...request, code };
}

const sentCode = ({ res }: Exchange) => (res.headersSent ? res.statusCode : undefined);

/** A request that is under way is described when it is asked for; one that has ended keeps only its description. */
interface Entry {
  read: () => LoggedRequest;
}

const settled = (request: LoggedRequest) => () => ({ ...request });

/** The latest requests to one server, in order of arrival. */
export class RequestLog {
  readonly #limit: number;
  #entries: Entry[] = [];

  constructor(limit = 10_000) {
    this.#limit = limit;
  }

  list(): LoggedRequest[] {
    return this.#entries.map(({ read }) => read());
  }

  /** Also forgets the requests that are under way. */
  clear(): void {
    this.#entries = [];
  }

  async record(ctx: Exchange, serve: () => Promise<void>): Promise<void> {
    const entry: Entry = { read: () => describe(ctx, sentCode(ctx)) };
    if (this.#entries.push(entry) > this.#limit) this.#entries.shift();
    let comingCode: number | undefined;
    try {
      await serve();
    } catch (error) {
      comingCode = StatusError.from(error).code;
      throw error;
    } finally {
      entry.read = settled(describe(ctx, sentCode(ctx) ?? comingCode));
    }
  }
}
