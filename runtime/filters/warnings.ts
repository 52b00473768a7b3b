import type { Filter } from '../http/exchange.js';

/** Past this many characters in all, warnings are cut short, and then left out. Clients bound their headers. */
const TOTAL_LIMIT = 4096;
const CUT_LENGTH = 256;

function headerOf(text: string): string {
  const quoted = text.replace(/\p{Cc}/gu, ' ').replace(/["\\]/g, '\\$&');
  // Node sends each character of a header as one byte.
  return Buffer.from(`299 - "${quoted}"`).toString('latin1');
}

function headersOf(texts: readonly string[]): string[] {
  if (texts.join('').length <= TOTAL_LIMIT) return texts.map(headerOf);
  let room = TOTAL_LIMIT;
  const cut = texts.map((text) => [...text.slice(0, 2 * CUT_LENGTH)].slice(0, CUT_LENGTH).join(''));
  return cut.filter((text) => (room -= text.length) + text.length > 0).map(headerOf);
}

/** Provides `warn`, which sends each distinct text once as a Warning header. */
export function warnings(): Filter {
  return (ctx, next) => {
    const texts: string[] = [];
    let length = 0;
    ctx.state.warn = (text) => {
      if (!text || length >= TOTAL_LIMIT || ctx.res.headersSent || texts.includes(text)) return;
      texts.push(text);
      length += Math.min(text.length, CUT_LENGTH);
      ctx.res.setHeader('warning', headersOf(texts));
    };
    return next();
  };
}
