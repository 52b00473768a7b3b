/** Ends an evaluation. Unlike a failure, nothing absorbs it. */
export class CostExceeded extends Error {
  constructor() {
    super('operation cancelled: actual cost limit exceeded');
  }
}

/** What Kubernetes lets one evaluation cost. */
export const CALL_COST_LIMIT = 1_000_000;

/** Counts the cost of one evaluation, in Kubernetes' units. Work is paid for before it is done. */
export class Meter {
  spent = 0;

  constructor(private readonly limit = CALL_COST_LIMIT) {}

  charge(cost: number): void {
    if ((this.spent += cost) > this.limit) throw new CostExceeded();
  }

  /** Pays for reading or writing this many characters, bytes or items. */
  scan(length: number): void {
    this.charge(length / 10);
  }
}
