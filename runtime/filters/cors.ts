import type { Filter } from '../http/exchange.js';
import { compilePattern } from '../schema/pattern.js';

const GRANTS = {
  'access-control-allow-credentials': 'true',
  'access-control-allow-methods': 'POST, GET, OPTIONS, PUT, DELETE, PATCH',
  'access-control-allow-headers':
    'Content-Type, Content-Length, Accept-Encoding, X-CSRF-Token, Authorization, X-Requested-With, If-Modified-Since',
  'access-control-expose-headers': 'Date',
};

/** As in Kubernetes, it is enough that a mark for each end of the host occurs somewhere. */
const pinsHost = (pattern: string) => /\^|\/\//.test(pattern) && /[$:]/.test(pattern);

/** Checks patterns that are separated by commas. Gives nothing if one is wrong. */
export function parseOriginPatterns(text: string): string[] | undefined {
  const patterns = text === '' ? [] : text.split(',').map((pattern) => pattern.trim());
  try {
    for (const pattern of patterns) compilePattern(pattern);
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
  return patterns.every(pinsHost) ? patterns : undefined;
}

/** Lets pages of matching origins call the API. Their preflights are answered without credentials. */
export function cors(patterns: readonly string[]): Filter {
  const tests = patterns.map((pattern) => compilePattern(pattern));
  return async (ctx, next) => {
    const origin = ctx.get('origin');
    if (!origin || !tests.some((matches) => matches(origin))) return next();
    ctx.set({ 'access-control-allow-origin': origin, ...GRANTS });
    if (ctx.method !== 'OPTIONS') return next();
    ctx.res.writeHead(204, { 'cache-control': 'no-cache, private' }).end();
  };
}
