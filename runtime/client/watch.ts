import { StatusError } from '../errors/status-error.js';
import type { Resource } from '../meta/types.js';
import { isObject } from '../values/json.js';
import { backOff, begin, notAnObject, parseOrNothing, pause, textOf } from './call.js';
import { ConnectionError, type ClientResponse } from './client.js';
import { snapshot } from './list.js';
import { collectionPath, type Location } from './location.js';
import type { WatchOptions } from './options.js';

export interface WatchEvent<T> {
  readonly type: 'ADDED' | 'MODIFIED' | 'DELETED';
  readonly object: T;
}

type Frame<T> = WatchEvent<T> | { readonly type: 'BOOKMARK'; readonly object: Resource };

/** A watch that lasted this long was sound, even if nothing happened. */
const SOUND_AFTER_MS = 10_000;

/** The server does not have this resource version: it is too old, or from a store that was since replaced. */
export function needsNewList(error: unknown): boolean {
  if (!(error instanceof StatusError)) return false;
  return error.code === 410 || error.causes.some(({ reason }) => reason === 'ResourceVersionTooLarge');
}

export function mayPass(error: unknown): boolean {
  if (!(error instanceof StatusError)) return error instanceof ConnectionError;
  return (error.code === 429 || error.code >= 500) && !needsNewList(error);
}

/** A last line without its end is dropped: the next connection brings it whole. */
async function* framesOf<T>(response: ClientResponse, signal?: AbortSignal): AsyncGenerator<Frame<T>> {
  let partial = '';
  for await (const text of textOf(response, signal)) {
    const lines = text.split('\n');
    lines[0] = partial + lines[0];
    partial = lines.pop() ?? '';
    for (const line of lines.filter((candidate) => candidate.trim())) {
      signal?.throwIfAborted();
      const frame = parseOrNothing(line);
      if (!isObject(frame) || !isObject(frame.object)) throw notAnObject(line);
      if (frame.type === 'ERROR') throw StatusError.received(frame.object);
      // The server checks its objects against the schema that the type was made from.
      yield frame as unknown as Frame<T>;
    }
  }
}

/**
 * The changes after `from.resourceVersion`, which it keeps up to date, until the server ends the connection.
 * `from.heard` says whether this connection brought anything, if only a bookmark.
 */
export async function* changesOf<T extends Resource>(
  at: Location,
  from: { resourceVersion: string; reached?: boolean; heard?: boolean },
  { labelSelector, fieldSelector, signal }: WatchOptions,
): AsyncGenerator<WatchEvent<T>> {
  const { resourceVersion } = from;
  from.heard = false;
  const query = { watch: true, allowWatchBookmarks: true, resourceVersion, labelSelector, fieldSelector };
  const response = await begin(at.client, { method: 'GET', path: collectionPath(at), query, signal });
  from.reached = true;
  for await (const frame of framesOf<T>(response, signal)) {
    from.resourceVersion = frame.object.metadata.resourceVersion ?? from.resourceVersion;
    from.heard = true;
    if (frame.type !== 'BOOKMARK') yield frame;
  }
}

/** Spaces out connections that get nowhere. Each wait is told whether the last connection brought anything. */
export function pacer(signal: AbortSignal | undefined) {
  let failures = 0;
  let began = Date.now();
  return async (advanced: boolean): Promise<void> => {
    if (advanced || Date.now() - began > SOUND_AFTER_MS) failures = 0;
    await pause(backOff(failures++, 100, 10_000), signal);
    began = Date.now();
  };
}

export async function* watch<T extends Resource>(
  at: Location,
  options: WatchOptions = {},
): AsyncGenerator<WatchEvent<T>> {
  const { resourceVersion = '', labelSelector, fieldSelector, signal, onError } = options;
  const from = { resourceVersion, reached: false, heard: false };
  try {
    // A server's own first events are in no order of resource versions, so a watch could not resume among them.
    if (resourceVersion === '' || resourceVersion === '0') {
      const present = await snapshot<T>(at, { labelSelector, fieldSelector, signal });
      Object.assign(from, { resourceVersion: present.resourceVersion, reached: true });
      for (const object of present.items.splice(0)) if (!signal?.aborted) yield { type: 'ADDED', object };
    }
    for (const wait = pacer(signal); ;) {
      try {
        yield* changesOf<T>(at, from, options);
      } catch (error) {
        if (!from.reached || !mayPass(error)) throw error;
        onError?.(error);
      }
      await wait(from.heard);
    }
  } catch (error) {
    if (!signal?.aborted) throw error;
  }
}
