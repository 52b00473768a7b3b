import { StatusError } from '../errors/status-error.js';
import type { Exchange } from '../http/exchange.js';
import { parseAccept } from './accept.js';
import { JSON_TYPE, TEXT_TYPES } from './media-types.js';

const VIEWS = ['Table', 'PartialObjectMetadata', 'PartialObjectMetadataList'] as const;
const VIEW_VERSIONS = ['v1', 'v1beta1'];

export interface View {
  readonly kind: (typeof VIEWS)[number];
  readonly apiVersion: string;
}

/** How a client wants its answer. */
export interface Representation {
  readonly type: string;
  /** Absent for the objects themselves. */
  readonly view?: View;
}

const PLAIN_JSON: Representation = { type: JSON_TYPE };

function representationOf(
  range: string,
  { as, g, v = '' }: Record<string, string>,
  offered: readonly string[],
) {
  const type = range === '*/*' || range === 'application/*' ? JSON_TYPE : range;
  if (!offered.includes(type)) return undefined;
  if (!as && !g && !v) return { type };
  const kind = VIEWS.find((view) => view === as);
  if (!kind || g !== 'meta.k8s.io' || !VIEW_VERSIONS.includes(v)) return undefined;
  return { type, view: { kind, apiVersion: `${g}/${v}` } };
}

/** The client's first choice among the offered media types, or a 406. */
export function negotiate({ req }: Exchange, offered: readonly string[]): Representation {
  const { accept } = req.headers;
  if (!accept || accept === JSON_TYPE) return PLAIN_JSON;
  for (const { type, parameters } of parseAccept(accept)) {
    const representation = representationOf(type, parameters, offered);
    if (representation) return representation;
  }
  throw new StatusError(
    'NotAcceptable',
    `only the following media types are accepted: ${offered.join(', ')}`,
  );
}

/** The media type for what has no views, such as a Status. A client that accepts none of ours gets JSON. */
export function plainType({ req }: Exchange): string {
  const ranges = parseAccept(req.headers.accept ?? '');
  return ranges.map(({ type }) => representationOf(type, {}, TEXT_TYPES)).find(Boolean)?.type ?? JSON_TYPE;
}

/** Without `?pretty`, people get indented JSON and programs do not. */
export function wantsPretty({ state, req }: Exchange): boolean {
  const asked = state.info?.query.get('pretty');
  if (asked) return /^(1|t|true)$/i.test(asked);
  return /^(curl|Wget|Mozilla)/.test(req.headers['user-agent'] ?? '');
}
