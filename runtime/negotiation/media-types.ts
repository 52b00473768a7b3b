import type { Exchange } from '../http/exchange.js';
import { mediaTypeOf } from './accept.js';

export const JSON_TYPE = 'application/json';
export const YAML_TYPE = 'application/yaml';
export const JSON_PATCH = 'application/json-patch+json';
export const MERGE_PATCH = 'application/merge-patch+json';

const WATCH_TYPE = `${JSON_TYPE};stream=watch`;

/** What routes consume and produce. */
export const mediaTypes = {
  objects: [JSON_TYPE, YAML_TYPE],
  lists: [JSON_TYPE, YAML_TYPE, WATCH_TYPE],
  events: [JSON_TYPE, WATCH_TYPE],
  patches: [JSON_PATCH, MERGE_PATCH],
} as const;

/** A body that names no type is JSON. */
export const contentTypeOf = ({ req }: Exchange): string =>
  mediaTypeOf(req.headers['content-type'] || JSON_TYPE);
