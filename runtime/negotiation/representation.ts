import { StatusError } from '../errors/status-error.js';
import type { Exchange } from '../http/exchange.js';
import type { KindDefinition } from '../kind.js';
import { parseAccept } from './accept.js';
import { JSON_TYPE, PROTOBUF_TYPE, TEXT_TYPES } from './media-types.js';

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
): Representation | undefined {
  const type = range === '*/*' || range === 'application/*' ? JSON_TYPE : range;
  if (!offered.includes(type)) return undefined;
  if (!as && !g && !v) return { type };
  const kind = VIEWS.find((view) => view === as);
  if (!kind || g !== 'meta.k8s.io' || !VIEW_VERSIONS.includes(v)) return undefined;
  return { type, view: { kind, apiVersion: `${g}/${v}` } };
}

/** Tables have no protobuf form, and metadata has one whatever the kind. */
function canEncode({ type, view }: Representation, kind: KindDefinition | undefined): boolean {
  return type !== PROTOBUF_TYPE || (view ? view.kind !== 'Table' : Boolean(kind?.protobuf));
}

/**
 * The client's first choice among the offered media types, or a 406. Objects are stored as JSON, so a client
 * that takes the same view in JSON gets that rather than protobuf.
 */
export function negotiate(
  { req }: Exchange,
  offered: readonly string[],
  kind?: KindDefinition,
): Representation {
  const { accept } = req.headers;
  if (!accept || accept === JSON_TYPE) return PLAIN_JSON;
  const choices = parseAccept(accept)
    .flatMap(({ type, parameters }) => representationOf(type, parameters, offered) ?? [])
    .filter((choice) => canEncode(choice, kind));
  const [first] = choices;
  if (!first)
    throw new StatusError(
      'NotAcceptable',
      `only the following media types are accepted: ${offered.join(', ')}`,
    );
  if (first.type !== PROTOBUF_TYPE) return first;
  return (
    choices.find(
      ({ type, view }) =>
        type === JSON_TYPE && view?.kind === first.view?.kind && view?.apiVersion === first.view?.apiVersion,
    ) ?? first
  );
}

/** The media type for what has no views, such as a Status. A client that accepts none of ours gets JSON. */
export function plainType({ req }: Exchange, kind?: KindDefinition): string {
  const ranges = parseAccept(req.headers.accept ?? '');
  const text = ranges.map(({ type }) => representationOf(type, {}, TEXT_TYPES)).find(Boolean);
  const binary = kind?.protobuf && ranges.some(({ type }) => type === PROTOBUF_TYPE);
  return text?.type ?? (binary ? PROTOBUF_TYPE : JSON_TYPE);
}

/** Without `?pretty`, people get indented JSON and programs do not. */
export function wantsPretty({ state, req }: Exchange): boolean {
  const asked = state.info?.query.get('pretty');
  if (asked) return /^(1|t|true)$/i.test(asked);
  return /^(curl|Wget|Mozilla)/.test(req.headers['user-agent'] ?? '');
}
