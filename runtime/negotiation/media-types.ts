import type { Exchange } from '../http/exchange.js';
import type { KindDefinition } from '../kind.js';
import { mediaTypeOf } from './accept.js';

export const JSON_TYPE = 'application/json';
const YAML_TYPE = 'application/yaml';
export const JSON_PATCH = 'application/json-patch+json';
export const APPLY_PATCH = 'application/apply-patch+yaml';
const MERGE_PATCH = 'application/merge-patch+json';
export const STRATEGIC_PATCH = 'application/strategic-merge-patch+json';
export const PROTOBUF_TYPE = 'application/vnd.kubernetes.protobuf';

const WATCH_TYPE = `${JSON_TYPE};stream=watch`;
export const PROTOBUF_WATCH_TYPE = `${PROTOBUF_TYPE};stream=watch`;

/** What can be read or written whatever the kind. */
export const TEXT_TYPES = [JSON_TYPE, YAML_TYPE] as const;

/** What can be read or written for a kind with field numbers, such as DeleteOptions. */
export const BODY_TYPES = [...TEXT_TYPES, PROTOBUF_TYPE] as const;

/** What a kind's routes consume and produce. */
export function mediaTypesOf(kind: KindDefinition) {
  const objects = kind.protobuf ? BODY_TYPES : TEXT_TYPES;
  const streams = kind.protobuf ? [WATCH_TYPE, PROTOBUF_WATCH_TYPE] : [WATCH_TYPE];
  return {
    bodies: objects,
    patches: [JSON_PATCH, MERGE_PATCH, ...(kind.strategicMerge ? [STRATEGIC_PATCH] : []), APPLY_PATCH],
    objects,
    lists: [...objects, ...streams],
    events: [...objects.filter((type) => type !== YAML_TYPE), ...streams],
  } as const;
}

export type MediaTypes = ReturnType<typeof mediaTypesOf>;

/** A body that names no type is JSON. */
export const contentTypeOf = ({ req }: Exchange): string =>
  mediaTypeOf(req.headers['content-type'] || JSON_TYPE);
