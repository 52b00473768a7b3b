import type { PriorityLevelConfigurationSpec } from '../../generated/definitions/io.k8s.api.flowcontrol.v1/types.js';
import type { Attributes } from '../../runtime/access.js';
import { dealHand } from './shuffle-sharding.js';
import { Roster } from '../../runtime/values/roster.js';

interface Queue {
  readonly index: number;
  /** In order of arrival. */
  readonly waiting: Roster<Ticket>;
  executing: number;
  /** Milliseconds of work, on the level's clock. The queue that has had least goes next. */
  served: number;
}

/** One request, from its arrival until it gives up its seat. */
export interface Ticket {
  readonly level: Level;
  readonly schema: string;
  readonly distinguisher: string;
  readonly attributes: Attributes;
  readonly arrivedAt: number;
  startedAt?: number;
  queue?: Queue;
  /** Each is there while it waits, or while it runs. */
  leaveQueue?: () => boolean;
  leaveSeat?: () => boolean;
  /** Lets it go on after a wait. */
  proceed?: () => void;
}

const flowOf = ({ schema, distinguisher }: Ticket) => `${schema}/${distinguisher}`;

/** A priority level's seats and queues. Only queues in use exist, as there may be millions. */
export class Level {
  readonly name: string;
  uid = '';
  spec: PriorityLevelConfigurationSpec = { type: 'Exempt' };
  /** Its own, without any that it borrows. */
  seats = 0;
  /** It has been deleted, and only finishes what it has. */
  isQuiescing = false;
  /** Since when it has been short of seats. */
  shortSince: number | undefined;
  borrowTimer: NodeJS.Timeout | undefined;
  /** Milliseconds of work for each seat, on the dispatcher's clock. */
  served = 0;
  waiting = 0;
  readonly executing = new Roster<Ticket>();
  readonly queues = new Map<number, Queue>();
  readonly counts = { dispatched: 0, rejected: 0, timedOut: 0, cancelled: 0 };
  /** What the latest queue to go had been served. A queue that was idle starts here, and so goes next. */
  #clock = 0;
  /** How many requests each flow has here. */
  readonly #flows = new Map<string, number>();

  constructor(name: string) {
    this.name = name;
  }

  get queuing() {
    return this.spec.limited?.limitResponse?.queuing;
  }

  get isIdle(): boolean {
    return this.waiting === 0 && this.executing.size === 0;
  }

  #handOf(ticket: Ticket): number[] {
    const { queues = 1, handSize = 1 } = this.queuing ?? {};
    return dealHand(flowOf(ticket), queues, handSize);
  }

  /** Whether the request's flow has no other under way or waiting. */
  isAlone(ticket: Ticket): boolean {
    return !this.#flows.has(flowOf(ticket));
  }

  #count(ticket: Ticket, change: 1 | -1): void {
    const flow = flowOf(ticket);
    const count = (this.#flows.get(flow) ?? 0) + change;
    if (count > 0) this.#flows.set(flow, count);
    else this.#flows.delete(flow);
  }

  /** The shortest of the flow's hand. A level that rejects has one, for requests that only wait for the thread. */
  #queueFor(ticket: Ticket): Queue {
    const lengthOf = (index: number) => this.queues.get(index)?.waiting.size ?? 0;
    const index = this.#handOf(ticket).reduce((best, each) =>
      lengthOf(each) < lengthOf(best) ? each : best,
    );
    const queue = this.queues.get(index) ?? { index, waiting: new Roster(), executing: 0, served: 0 };
    this.queues.set(index, queue);
    return queue;
  }

  /** Gives whether there was room. Requests for which there are free seats do not count against a queue's limit. */
  enqueue(ticket: Ticket, freeSeats: number): boolean {
    const { queueLengthLimit = 0, handSize = 1 } = this.queuing ?? {};
    const queue = this.#queueFor(ticket);
    if (queue.waiting.size >= queueLengthLimit + Math.ceil(freeSeats / handSize)) return false;
    queue.served = Math.max(queue.served, this.#clock);
    ticket.leaveQueue = queue.waiting.add(ticket);
    ticket.queue = queue;
    this.waiting++;
    this.#count(ticket, 1);
    return true;
  }

  /** Gives whether the request was waiting. */
  dequeue(ticket: Ticket): boolean {
    if (!ticket.leaveQueue?.()) return false;
    ticket.leaveQueue = undefined;
    this.waiting--;
    this.#count(ticket, -1);
    return true;
  }

  /** An empty queue that is ahead of the clock stays, or a flow could forget its debt by pausing. */
  #dropIfSpent({ index, waiting, executing, served }: Queue): void {
    if (waiting.size + executing === 0 && served <= this.#clock) this.queues.delete(index);
  }

  /** Whose turn it is. With `sparing`, queues that already have a request under way are passed over. */
  next(sparing: boolean): Ticket | undefined {
    let best: Queue | undefined;
    for (const queue of this.queues.values()) {
      if (queue.waiting.size === 0) {
        this.#dropIfSpent(queue);
      } else if (!(sparing && queue.executing > 0) && (!best || queue.served < best.served)) best = queue;
    }
    return best?.waiting.first;
  }

  start(ticket: Ticket): void {
    if (!this.dequeue(ticket) && this.queuing) ticket.queue = this.#queueFor(ticket);
    if (ticket.queue) {
      ticket.queue.executing++;
      this.#clock = Math.max(this.#clock, ticket.queue.served);
    }
    ticket.startedAt = Date.now();
    ticket.leaveSeat = this.executing.add(ticket);
    this.#count(ticket, 1);
    this.counts.dispatched++;
  }

  /** Takes a request out, whether it waits or runs. A second call does nothing. */
  remove(ticket: Ticket): void {
    const wasRunning = ticket.leaveSeat?.();
    ticket.leaveSeat = undefined;
    if (wasRunning) this.#count(ticket, -1);
    else this.dequeue(ticket);
    if (wasRunning && ticket.queue) {
      ticket.queue.executing--;
      // One that waited may not have been charged yet.
      if (!ticket.proceed) this.#dropIfSpent(ticket.queue);
    }
    if (this.waiting === 0 && this.executing.size < Math.max(1, this.seats / 2)) this.shortSince = undefined;
    if (this.queues.size > 0 && this.isIdle) this.queues.clear();
  }
}
