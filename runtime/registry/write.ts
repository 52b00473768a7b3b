import type { Change, Content, Decision, StoredRecord } from '../storage/storage.js';
import { checkClaims } from './claims.js';
import type { Collection } from './collection.js';
import type { WriteRequest } from './rest.js';

export interface Outcome {
  /** What the client is shown. */
  readonly content: Content;
  readonly decision: Decision;
}

interface Written extends Outcome {
  /** The record that the decision was made on. */
  readonly before: StoredRecord | undefined;
  /** Absent from a dry run, and where nothing changed. */
  change?: Change;
}

/** Asks `decide` until its decision is carried out, or in a dry run just once. */
export async function write(
  collection: Collection,
  key: string,
  { dryRun, checkDeadline }: WriteRequest,
  decide: (record: StoredRecord | undefined) => Promise<Outcome>,
): Promise<Written> {
  let last: Written | undefined;
  const change = await collection.storage.guaranteedUpdate(key, async (before) => {
    const { content, decision } = await decide(before);
    last = { content, decision, before };
    checkDeadline?.();
    if (dryRun && typeof last.decision === 'object') await checkClaims(collection, key, last.decision);
    return dryRun ? 'keep' : last.decision;
  });
  if (!last) throw new Error(`storage updated ${key} without asking`);
  last.change = change;
  return last;
}
