import type { Exchange } from '../../runtime/http/exchange.js';
import { sendText } from '../../runtime/http/respond.js';

export function tooManyRequests(ctx: Exchange): Promise<void> {
  ctx.res.setHeader('retry-after', '1');
  return sendText(ctx, 429, 'Too many requests, please try again later.\n');
}
