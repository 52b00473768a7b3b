import type { IWatchResponse } from 'etcd3';
import type { Member } from './cluster.js';
import type { Layout } from './layout.js';

export interface WatchStream {
  /** Resolves with whether the start was compacted away, once the stream has ended for whatever reason. */
  readonly ended: Promise<'compacted' | 'broken'>;
  /** Asks for an answer without events that carries the present revision. Absent where that cannot be trusted. */
  readonly requestProgress?: () => void;
}

/** Earlier releases may report a revision before they have sent its events, or never answer. */
export function reportsProgressReliably(version: string): boolean {
  const [major = 0, minor = 0, patch = 0] = version.split('.').map((part) => parseInt(part));
  return major > 3 || minor > 5 || (minor === 5 && patch >= 13) || (minor === 4 && patch >= 31);
}

const STATUS_MS = 2000;

/**
 * Watches a whole store on one member. It starts at `head` itself and not after it, since some releases
 * drop a delete without a word if a watch starts exactly where history was compacted.
 */
export async function openStream(
  { client }: Member,
  layout: Layout,
  head: number,
  signal: AbortSignal,
  receive: (response: IWatchResponse) => void,
): Promise<WatchStream> {
  const { version } = await client.maintenance.status({ deadline: Date.now() + STATUS_MS });
  const stream = await client.watchClient.watch();
  const ended = new Promise<'compacted' | 'broken'>((resolve) => {
    let isOver = false;
    let isCreated = false;
    function end(how: 'compacted' | 'broken') {
      isOver = true;
      signal.removeEventListener('abort', breakOff);
      stream.end();
      stream.cancel();
      resolve(how);
    }
    const breakOff = () => void (isOver || end('broken'));
    stream.on('error', breakOff).on('end', breakOff);
    stream.on('data', (response) => {
      if (isOver) return;
      if (response.canceled) end(Number(response.compact_revision) > 0 ? 'compacted' : 'broken');
      else if (response.created) isCreated = true;
      // Until the watch is confirmed, a report of progress may have overtaken its events.
      else if (isCreated) receive(response);
    });
    stream.write({ create_request: { ...layout.all, start_revision: layout.etcdRevision(head) } });
    signal.addEventListener('abort', breakOff);
    if (signal.aborted) breakOff();
  });
  const requestProgress = () => stream.write({ progress_request: {} });
  return { ended, ...(reportsProgressReliably(version) && { requestProgress }) };
}
