// Replicas write their objects straight to storage, so that no webhook, policy or quota can stand in the way.
import { randomUUID } from 'node:crypto';
import { timestamp, type Resource } from '../../runtime/meta/types.js';
import type { Content } from '../../runtime/storage/storage.js';

/** What to store for `object`. It keeps the identity of `old`, and the metadata that others have added. */
export function contentOf({ apiVersion, kind, metadata, ...rest }: Resource, old?: Resource): Content {
  const { labels, annotations, ...kept } = old?.metadata ?? {
    uid: randomUUID(),
    creationTimestamp: timestamp(Date.now()),
  };
  const { labels: ownLabels, annotations: ownAnnotations, ...own } = metadata;
  const merged = {
    labels: ownLabels ? { ...labels, ...ownLabels } : labels,
    annotations: ownAnnotations ? { ...annotations, ...ownAnnotations } : annotations,
    ...kept,
    ...own,
    resourceVersion: undefined,
  };
  // No schema has this fingerprint, so a read puts the object through today's.
  return {
    value: Buffer.from(JSON.stringify({ apiVersion, kind, metadata: merged, ...rest })),
    fingerprint: '',
  };
}
