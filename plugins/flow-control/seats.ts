// How the server's seats are divided among priority levels.
import type { Level } from './level.js';

/** A level borrows only once it has been short of seats for this long, so that a burst stays within its share. */
export const BORROW_AFTER_MS = 10_000;

const settingsOf = ({ spec }: Level) => spec.limited ?? spec.exempt;
const sharesOf = (level: Level) => settingsOf(level)?.nominalConcurrencyShares ?? 0;
const percentOf = ({ seats }: Level, percent: number) => Math.round((seats * percent) / 100);

export function divideSeats(total: number, levels: readonly Level[]): void {
  const shares = levels.reduce((sum, level) => sum + sharesOf(level), 0);
  for (const level of levels) level.seats = Math.ceil((total * sharesOf(level)) / shares);
}

/** Negative for a level that has borrowed. */
function spareSeats(level: Level): number {
  const unused = level.seats - level.executing.size;
  if (unused < 0) return level.spec.limited ? unused : 0;
  return Math.min(
    Math.max(0, unused - level.waiting),
    percentOf(level, settingsOf(level)?.lendablePercent ?? 0),
  );
}

/** A lender never waits for its own seats: the borrower gets no more until enough have come back. */
export function freeSeats(level: Level, levels: ReadonlyMap<string, Level>): number {
  const own = level.seats - level.executing.size;
  if (own > 0 || level.shortSince === undefined || Date.now() - level.shortSince < BORROW_AFTER_MS)
    return Math.max(0, own);
  let spare = 0;
  for (const each of levels.values()) spare += spareSeats(each);
  const limit = level.spec.limited?.borrowingLimitPercent;
  return Math.max(0, Math.min(spare, limit === undefined ? Infinity : percentOf(level, limit) + own));
}
