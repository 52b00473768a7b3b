import type { Exchange } from '../http/exchange.js';
import type { KindDefinition } from '../kind.js';
import { mediaTypeOf } from './accept.js';

export const JSON_TYPE = 'application/json';
export const YAML_TYPE = 'application/yaml';
export const JSON_PATCH = 'application/json-patch+json';
export const APPLY_PATCH = 'application/apply-patch+yaml';
export const MERGE_PATCH = 'application/merge-patch+json';
export const STRATEGIC_PATCH = 'application/strategic-merge-patch+json';
export const PROTOBUF_TYPE = 'application/vnd.kubernetes.protobuf';

const WATCH_TYPE = `${JSON_TYPE};stream=watch`;

/** What can be read or written whatever the kind. */
export const TEXT_TYPES = [JSON_TYPE, YAML_TYPE] as const;

/** What can be read for a kind with field numbers, such as DeleteOptions. */
export const BODY_TYPES = [...TEXT_TYPES, PROTOBUF_TYPE] as const;

/** What a kind's routes consume and produce. */
export function mediaTypesOf(kind: KindDefinition) {
  return {
    bodies: kind.protobuf ? BODY_TYPES : TEXT_TYPES,
    patches: [JSON_PATCH, MERGE_PATCH, ...(kind.strategicMerge ? [STRATEGIC_PATCH] : []), APPLY_PATCH],
    objects: TEXT_TYPES,
    lists: [...TEXT_TYPES, WATCH_TYPE],
    events: [JSON_TYPE, WATCH_TYPE],
  } as const;
}

export type MediaTypes = ReturnType<typeof mediaTypesOf>;

/** A body that names no type is JSON. */
export const contentTypeOf = ({ req }: Exchange): string =>
  mediaTypeOf(req.headers['content-type'] || JSON_TYPE);
