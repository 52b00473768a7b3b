import { badRequest } from '../errors/status-error.js';

/** Whether text is standard, padded base64 on one line. */
export function isBase64(text: string): boolean {
  return text.length % 4 === 0 && /^[A-Za-z0-9+/]*={0,2}$/.test(text);
}

/** The offset at which Go's decoder, which skips line breaks, gives up on text that is not base64. */
function faultOffset(text: string): number {
  const stop = text.search(/[^A-Za-z0-9+/\r\n]|$/);
  const pending = text.slice(0, stop).replace(/[\r\n]/g, '').length % 4;
  if (stop === text.length) return stop - pending;
  if (text[stop] !== '=' || pending < 2) return stop;
  const after = (offset: number) => offset + 1 + text.slice(offset + 1).search(/[^\r\n]|$/);
  const next = after(stop);
  if (pending === 3 || next === text.length) return next;
  return text[next] === '=' ? after(next) : next - 1;
}

/** The one spelling of the bytes that some base64 stands for. */
export function canonicalBase64(text: string): string {
  const joined = text.replace(/[\r\n]/g, '');
  if (!isBase64(joined)) throw badRequest(`illegal base64 data at input byte ${faultOffset(text)}`);
  if (!joined.endsWith('=')) return joined;
  // Only a padded last group has spare bits, which must be zero.
  return joined.slice(0, -4) + Buffer.from(joined.slice(-4), 'base64').toString('base64');
}
