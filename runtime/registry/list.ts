import { setImmediate as nextTurn } from 'node:timers/promises';
import { StatusError } from '../errors/status-error.js';
import type { ListMeta } from '../meta/types.js';
import type { ListRange } from '../storage/storage.js';
import type { Collection } from './collection.js';
import { decodeToken, encodeToken, type Position } from './continue-token.js';
import type { LabelIndex } from './label-index.js';
import type { ListOptions, ObjectList } from './rest.js';
import { isCompacted, reach } from './revisions.js';
import { compileMatcher, ifMatching, type Matcher } from './selection.js';
import type { ServedObject } from './served-object.js';

interface Slice {
  readonly objects: ServedObject[];
  /** The last key looked at, if any are left. */
  readonly next: string | undefined;
}

/** The matches in a range, up to its limit, letting other requests in between slices. */
export async function* scan(
  { storage, codec, versions }: Collection,
  matcher: Matcher,
  range: ListRange,
): AsyncGenerator<Slice> {
  let { after, limit: wanted = Infinity } = range;
  for (;;) {
    const limit = matcher.selectsAll && wanted < Infinity ? wanted : undefined;
    const page = await storage.list(matcher.prefix, {
      revision: range.revision,
      keys: range.keys,
      after,
      limit,
    });
    const objects: ServedObject[] = [];
    after = page.next;
    const converted = versions.hasConverter
      ? await codec.convertAhead(page.records.filter(matcher.matchesRecord))
      : undefined;
    for (const record of page.records) {
      if (!matcher.matchesRecord(record)) continue;
      const matching = ifMatching(matcher, converted?.get(record) ?? codec.serve(record, record.revision));
      const object = matching instanceof Promise ? await matching : matching;
      if (!object) continue;
      objects.push(object);
      if (--wanted > 0) continue;
      if (record !== page.records.at(-1)) after = record.key;
      break;
    }
    yield { objects, next: after };
    if (after === undefined || wanted === 0) return;
    await nextTurn();
  }
}

function expired(position: Position | undefined): StatusError {
  if (!position) return new StatusError('Expired', 'The resourceVersion for the provided list is too old.');
  const message =
    'The provided continue parameter is too old to display a consistent list result. You can start a new list ' +
    'without the continue parameter, or use the continue token in this response to retrieve the remainder of the ' +
    'results. Continuing with the provided token results in an inconsistent list - objects that were created, ' +
    'modified, or deleted between the time the first chunk was returned and now may show up in the list.';
  const metadata = { continue: encodeToken({ revision: 0, after: position.after }) };
  return new StatusError('Expired', message, undefined, { metadata });
}

interface Listing {
  readonly collection: Collection;
  readonly matcher: Matcher;
  readonly range: ListRange;
  readonly position: Position | undefined;
  readonly metadata: ListMeta;
}

/** Notes in the list's metadata how to go on after a key. */
async function leaveOff({ collection, matcher, range, position, metadata }: Listing, after: string) {
  const { revision, limit = 0 } = range;
  let remaining: number | undefined;
  if (matcher.selectsAll) {
    remaining = position?.remaining
      ? position.remaining - limit
      : await collection.storage.count(matcher.prefix, { revision, after });
    if (remaining <= 0) return;
  }
  metadata.continue = encodeToken({ revision, after: after.slice(matcher.prefix.length), remaining });
  metadata.remainingItemCount = remaining;
}

async function* slicesOf(listing: Listing) {
  let last: string | undefined;
  try {
    for await (const { objects, next } of scan(listing.collection, listing.matcher, listing.range)) {
      last = next;
      yield objects;
    }
    if (last !== undefined) await leaveOff(listing, last);
  } catch (error) {
    throw isCompacted(error) ? expired(listing.position) : error;
  }
}

export async function listObjects(
  collection: Collection,
  index: LabelIndex,
  namespace: string,
  options: ListOptions,
): Promise<ObjectList> {
  const { storage } = collection;
  let matcher = compileMatcher(collection, namespace, options);
  const { prefix } = matcher;
  const position = options.continue ? decodeToken(options.continue) : undefined;
  const pinned = position ? position.revision : options.exact ? options.revision : 0;
  await reach(storage, pinned || options.revision);
  const narrowed = matcher.key ? undefined : await index.narrow(prefix, matcher.storedLabels, pinned);
  const range = {
    revision: narrowed?.revision ?? (pinned || (await storage.revision())),
    after: position && prefix + position.after,
    limit: options.limit || undefined,
    keys: matcher.key ? [matcher.key] : narrowed?.keys,
  };
  if (narrowed) {
    // What the index has settled is not read from each object again.
    const labels = options.labels.filter((term) => term !== narrowed.term);
    matcher = {
      ...compileMatcher(collection, namespace, { labels, fields: options.fields }),
      selectsAll: false,
    };
  }
  const metadata: ListMeta = { resourceVersion: String(range.revision) };
  return { slices: slicesOf({ collection, matcher, range, position, metadata }), metadata };
}
