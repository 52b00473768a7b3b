import { readBody } from '../../runtime/http/body.js';
import type { Exchange, Filter } from '../../runtime/http/exchange.js';
import { send } from '../../runtime/http/respond.js';
import type { Logger, Verbosity } from '../../runtime/logger.js';
import { quote } from '../../runtime/values/quote.js';

const MOST_VERBOSE = 2 ** 31 - 1;

const answer = (ctx: Exchange, status: number, text: string) =>
  send(ctx, status, 'text/plain', Buffer.from(`${text}\n`), { 'x-content-type-options': 'nosniff' });

/** Serves `PUT /debug/flags/v`, whose body is the new verbosity. */
export function debugFlags(verbosity: Verbosity, logger: Logger): Filter {
  async function setVerbosity(ctx: Exchange): Promise<void> {
    if (ctx.method !== 'PUT') return answer(ctx, 406, 'unsupported http method');
    const text = (await readBody(ctx.req)).toString();
    const refuse = (why: string) => answer(ctx, 400, `strconv.ParseUint: parsing ${quote(text)}: ${why}`);
    if (!/^\d+$/.test(text)) return refuse('invalid syntax');
    if (Number(text) > MOST_VERBOSE) return refuse('value out of range');
    verbosity.level = Number(text);
    logger.info('the verbosity was set', { v: verbosity.level, user: ctx.state.user.name });
    return answer(ctx, 200, `successfully set klog.logging.verbosity to ${text}`);
  }
  return (ctx, next) => (ctx.state.info.path === '/debug/flags/v' ? setVerbosity(ctx) : next());
}
