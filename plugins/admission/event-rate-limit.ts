import type { Event } from '../../generated/core/v1/types.js';
import type { Event as NewEvent } from '../../generated/events.k8s.io/v1/types.js';
import type { AdmissionPlugin, AdmissionRequest } from '../../runtime/admission.js';
import { StatusError } from '../../runtime/errors/status-error.js';
import { getOwn } from '../../runtime/values/json.js';
import type { ConfigNode } from '../authentication/oidc/config-node.js';
import { configNodeOf } from './config-node.js';
import type { AdmissionContext } from './plugin.js';

const FIELDS = ['type', 'qps', 'burst', 'cacheSize'] as const;
const DEFAULT_CACHE_SIZE = 4096;

function sourceAndObject({ object }: AdmissionRequest): string {
  // It sees only events, of either group.
  const event = object as Partial<
    Pick<Event, 'source' | 'involvedObject'> & Pick<NewEvent, 'deprecatedSource' | 'regarding'>
  >;
  const source = event.source ?? event.deprecatedSource;
  const about = event.involvedObject ?? event.regarding;
  return [
    source?.component,
    source?.host,
    about?.kind,
    about?.namespace,
    about?.name,
    about?.uid,
    about?.apiVersion,
  ].join('');
}

/** By type of limit. Events with the same key share a bucket. */
const KEYS: Record<string, (request: AdmissionRequest) => string> = {
  Server: () => '',
  Namespace: ({ namespace }) => namespace,
  User: ({ user }) => user.name,
  SourceAndObject: sourceAndObject,
};

/** Takes a token for a request, or else says which limit was reached. */
function limiter(
  limit: ConfigNode<(typeof FIELDS)[number]>,
): (request: AdmissionRequest, at: number) => string | undefined {
  const type = limit.required('type');
  const keyOf = getOwn(KEYS, type) ?? limit.refuse('type', `must be one of ${Object.keys(KEYS).join(', ')}`);
  const qps = limit.count('qps') || limit.refuse('qps', 'must be positive');
  const burst = limit.count('burst') || limit.refuse('burst', 'must be positive');
  const capacity = limit.count('cacheSize') || DEFAULT_CACHE_SIZE;
  /** The least recently used comes first. */
  const buckets = new Map<string, { tokens: number; at: number }>();

  return (request, at) => {
    const key = keyOf(request);
    const last = buckets.get(key);
    const tokens = last ? Math.min(burst, last.tokens + (Math.max(at - last.at, 0) / 1000) * qps) : burst;
    buckets.delete(key);
    buckets.set(key, { tokens: tokens < 1 ? tokens : tokens - 1, at });
    for (const oldest of buckets.keys()) {
      if (buckets.size <= capacity) break;
      buckets.delete(oldest);
    }
    return tokens < 1 ? `limit reached on type ${type} for key ${key}` : undefined;
  };
}

function limitersOf(config: AdmissionContext['config']) {
  const root = configNodeOf(config, ['limits']);
  const limiters = root.children('limits', FIELDS).map(limiter);
  return limiters.length > 0 ? limiters : root.refuse('limits', 'must not be empty');
}

export const checkConfig = limitersOf;

/** Refuses events that come too fast. Every limit counts an event, even if another refuses it. */
export default function eventRateLimit({ config, scheme }: AdmissionContext): AdmissionPlugin {
  const limiters = limitersOf(config);
  return {
    validate(request) {
      if (!request.object || request.dryRun) return;
      const reached = limiters.flatMap((take) => take(request, scheme.backend.now()) ?? []);
      if (reached.length === 0) return;
      throw new StatusError(
        'TooManyRequests',
        `Too many requests: ${reached.length > 1 ? `[${reached.join(', ')}]` : reached.join('')}`,
      );
    },
  };
}
