import type { Level, Ticket } from './level.js';
import { BORROW_AFTER_MS, freeSeats } from './seats.js';

/** Requests are started for this long in one turn of the event loop. Then the network is read again. */
const BUDGET_MS = 0.5;
const MOST_IN_A_TURN = 32;
/** So that other work, such as that of exempt requests, cannot starve the queues, the budget grows with it. */
const SHARE_OF_LONG_TURNS = 0.25;
/** How many turns in a row may pass over queues that have requests under way. */
const MOST_SPARING_TURNS = 16;
/** For this long after a light flow's request, the backlog rests between turns, so that its next finds the thread free. */
const COURTESY_MS = 50;
const REST_MS = 1;
/** After this long, a request goes on without its seat if another needs it, as its client may have stalled. */
const LONGEST_SEATED_MS = 60_000;

/**
 * Decides when each request starts. Most need no seat for longer than they need the thread, so it is the thread
 * that is shared out: between levels by their seats, and evenly between a level's queues.
 */
export class Dispatcher {
  readonly levels = new Map<string, Level>();
  /** What the latest level to go had been served. */
  #clock = 0;
  /** The current turn's. Absent while nothing is scheduled. */
  #deadline: number | undefined;
  #startedInTurn = 0;
  #hasBacklog = false;
  /** In each turn, one request whose flow has no other goes ahead of the backlog. */
  #hasLetPast = false;
  #courteousUntil = 0;
  #sparingTurns = 0;
  #latest: { ticket: Ticket; since: number } | undefined;

  /** A request that is `waiting` is told through its `proceed`. */
  admit(ticket: Ticket): 'started' | 'waiting' | 'rejected' {
    const { level } = ticket;
    if (!level.spec.limited) {
      level.start(ticket);
      return 'started';
    }
    if (level.executing.size >= level.seats) this.#unseatStalled(level);
    const free = freeSeats(level, this.levels);
    if (free > 0 && this.#hasBacklog && !this.#hasLetPast && level.isAlone(ticket)) {
      this.#hasLetPast = true;
      this.#courteousUntil = performance.now() + COURTESY_MS;
      level.start(ticket);
      return 'started';
    }
    if (free > 0 && level.waiting === 0 && !this.#hasBacklog && this.#hasTime()) {
      this.#startedInTurn++;
      level.start(ticket);
      return 'started';
    }
    if (free <= level.waiting) this.#noteShortage(level);
    if (!level.enqueue(ticket, free)) return 'rejected';
    level.served = Math.max(level.served, this.#clock);
    if (free > 0) this.wake();
    return 'waiting';
  }

  /** Frees a request's seat or its place in a queue. A second call does nothing. */
  release(ticket: Ticket): void {
    const { level } = ticket;
    level.remove(ticket);
    if (level.isQuiescing && level.isIdle && this.levels.get(level.name) === level)
      this.levels.delete(level.name);
    if (level.spec.limited && !this.#hasBacklog && this.#nextTicket(false)) this.wake();
  }

  /** Call it when a waiting request may have become able to start. */
  wake(): void {
    this.#hasBacklog = true;
    if (this.#deadline === undefined) this.#scheduleTurn();
  }

  #unseatStalled(level: Level): void {
    for (let ticket = level.executing.first; ticket; ticket = level.executing.first) {
      if (Date.now() - (ticket.startedAt ?? 0) < LONGEST_SEATED_MS) return;
      this.release(ticket);
    }
  }

  #noteShortage(level: Level): void {
    if (level.shortSince !== undefined || (level.isIdle && !level.queuing)) return;
    level.shortSince = Date.now();
    // A timer may fire a little early by the wall clock.
    level.borrowTimer ??= setTimeout(() => this.wake(), BORROW_AFTER_MS + 10).unref();
    level.borrowTimer.refresh();
  }

  /** The first request to find the server idle opens a turn, and does not wait. */
  #hasTime(): boolean {
    const now = performance.now();
    if (this.#deadline !== undefined) return now < this.#deadline && this.#startedInTurn < MOST_IN_A_TURN;
    this.#deadline = now + BUDGET_MS;
    setImmediate(this.#endTurn);
    return true;
  }

  /** Node runs all that a request can do at once between two immediates, so each step sees what the last one cost. */
  #scheduleTurn(): void {
    const since = performance.now();
    this.#deadline = since;
    setImmediate(() => {
      const now = performance.now();
      const elsewhere = now - since;
      // Requests under way may be what fills the turns, as long lists do. More of them would make it worse.
      this.#sparingTurns = elsewhere > 2 * BUDGET_MS ? (this.#sparingTurns + 1) % MOST_SPARING_TURNS : 0;
      this.#deadline = now + Math.max(BUDGET_MS, elsewhere * SHARE_OF_LONG_TURNS);
    });
    for (let step = 0; step < MOST_IN_A_TURN; step++) setImmediate(this.#step);
    setImmediate(this.#endTurn);
  }

  readonly #step = (): void => {
    if (!this.#deadline) return;
    const now = this.#charge();
    const isDue = now < this.#deadline || this.#startedInTurn === 0;
    const ticket = isDue ? this.#nextTicket(this.#sparingTurns > 0) : undefined;
    if (!ticket) {
      this.#deadline = 0;
      return;
    }
    this.#startedInTurn++;
    this.#clock = Math.max(this.#clock, ticket.level.served);
    this.#latest = { ticket, since: now };
    ticket.level.start(ticket);
    ticket.proceed?.();
  };

  readonly #endTurn = (): void => {
    const now = this.#charge();
    this.#deadline = undefined;
    this.#startedInTurn = 0;
    this.#hasLetPast = false;
    this.#hasBacklog &&= this.#nextTicket(false) !== undefined;
    if (!this.#hasBacklog) return;
    if (now >= this.#courteousUntil) return this.#scheduleTurn();
    this.#deadline = 0;
    setTimeout(() => this.#scheduleTurn(), REST_MS);
  };

  /** Counts the time since the latest start against that request's queue and level. Gives the time. */
  #charge(): number {
    const now = performance.now();
    if (!this.#latest) return now;
    const { ticket, since } = this.#latest;
    if (ticket.queue) ticket.queue.served += now - since;
    ticket.level.served += (now - since) / Math.max(1, ticket.level.seats);
    this.#latest = undefined;
    return now;
  }

  #nextTicket(sparing: boolean): Ticket | undefined {
    let best: Ticket | undefined;
    for (const level of this.levels.values()) {
      if (level.waiting === 0 || (best && best.level.served <= level.served)) continue;
      if (freeSeats(level, this.levels) > 0) best = level.next(sparing) ?? best;
    }
    return best;
  }
}
