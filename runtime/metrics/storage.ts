import type { Storage } from '../storage/storage.js';
import { wrapStorage } from '../storage/wrap.js';
import { cached } from '../values/lazy.js';
import { REQUEST_SECONDS } from './buckets.js';
import { secondsSince, type Metrics, type Series } from './metrics.js';

type Operation = 'get' | 'list' | 'listWithCount' | 'create' | 'update' | 'delete';

type Operations = Partial<Record<Operation, { total: Series; duration: Series }>>;

const LABELS = ['operation', 'group', 'resource'];
const ROOT_LENGTH = '/registry/'.length;

/** Gives a function that records an operation on a key, which began at `start`. */
function recorder(metrics: Metrics) {
  const totals = metrics.counter('etcd_requests_total', 'Operations on storage.', LABELS);
  const errors = metrics.counter('etcd_request_errors_total', 'Operations on storage that failed.', LABELS);
  const durations = metrics.histogram(
    'etcd_request_duration_seconds',
    'How long operations on storage took.',
    LABELS,
    REQUEST_SECONDS,
  );
  const known = new Map<string, Operations>();
  function seriesOf(operation: Operation, place: string) {
    const [group = '', resource = ''] = place.split('/');
    const labels = [operation, group === 'core' ? '' : group, resource];
    return { total: totals.at(...labels), duration: durations.at(...labels) };
  }
  return (operation: Operation, key: string, start: number, failed = false) => {
    const place = key.slice(ROOT_LENGTH, key.indexOf('/', key.indexOf('/', ROOT_LENGTH) + 1));
    const operations = cached(known, place, (): Operations => ({}));
    const { total, duration } = (operations[operation] ??= seriesOf(operation, place));
    total.value++;
    duration.observe(secondsSince(start));
    if (failed) errors.at(...total.labels).value++;
  };
}

/** The same storage, for keys of the form `/registry/GROUP/RESOURCE/…`, with its operations timed. */
export function measuredStorage(storage: Storage, metrics: Metrics): Storage {
  const record = recorder(metrics);
  function timed<T>(operation: Operation, key: string, start: number, result: Promise<T>): Promise<T> {
    result.then(
      () => record(operation, key, start),
      () => record(operation, key, start, true),
    );
    return result;
  }

  /** Only the write counts: deciding on it includes admission. */
  const guaranteedUpdate: Storage['guaranteedUpdate'] = async (key, decide) => {
    let write: { operation: Operation; start: number } | undefined;
    let failed = true;
    try {
      const change = await storage.guaranteedUpdate(key, async (current) => {
        write = undefined;
        const decision = await decide(current);
        if (decision !== 'keep')
          write = { operation: decision === 'delete' ? 'delete' : 'update', start: performance.now() };
        return decision;
      });
      failed = false;
      return change;
    } finally {
      if (write) record(write.operation, key, write.start, failed);
    }
  };

  return wrapStorage(storage, {
    get: (key) => timed('get', key, performance.now(), storage.get(key)),
    list: (prefix, range) => timed('list', prefix, performance.now(), storage.list(prefix, range)),
    count: (prefix, at) => timed('listWithCount', prefix, performance.now(), storage.count(prefix, at)),
    create: (key, content) => timed('create', key, performance.now(), storage.create(key, content)),
    delete: (key, revision) => timed('delete', key, performance.now(), storage.delete(key, revision)),
    guaranteedUpdate,
  });
}
