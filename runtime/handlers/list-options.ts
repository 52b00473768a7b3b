import * as field from '../errors/field.js';
import { badRequest } from '../errors/status-error.js';
import { flag } from '../http/request-info.js';
import type { ListOptions, Selection, WatchOptions } from '../registry/rest.js';
import { parseFieldSelector } from '../selectors/fields.js';
import { parseLabelSelector } from '../selectors/labels.js';
import { checkOptions, integer, revisionOf } from './options.js';

const MATCH = 'resourceVersionMatch';
const NAME = 'metadata.name';

/** Lists and watches share their options, so each refuses a malformed one that only the other uses. */
function selectionOf(query: URLSearchParams): Selection {
  for (const name of ['limit', 'timeoutSeconds']) integer(query, name);
  return {
    labels: parseLabelSelector(query.get('labelSelector') ?? ''),
    fields: parseFieldSelector(query.get('fieldSelector') ?? ''),
  };
}

/** The errors whose conditions hold. */
const failing = (...rules: [condition: unknown, error: field.FieldError][]) =>
  rules.filter(([condition]) => condition).map(([, error]) => error);

const WITH_CONTINUE = field.forbidden(MATCH, `${MATCH} is forbidden when continue is provided`);

export function listOptions(query: URLSearchParams): ListOptions {
  const selection = selectionOf(query);
  const version = query.get('resourceVersion');
  const match = query.get(MATCH) ?? '';
  const token = query.get('continue') ?? '';
  const supported = ['Exact', 'NotOlderThan', ''];
  const errors = failing(
    [match && !version, field.forbidden(MATCH, `${MATCH} is forbidden unless resourceVersion is provided`)],
    [match && token, WITH_CONTINUE],
    [!supported.includes(match), field.notSupported(MATCH, match, supported)],
    [
      match === 'Exact' && version === '0',
      field.forbidden(MATCH, `${MATCH} "exact" is forbidden for resourceVersion "0"`),
    ],
    [
      query.has('sendInitialEvents'),
      field.forbidden('sendInitialEvents', 'sendInitialEvents is forbidden for list'),
    ],
  );
  checkOptions('ListOptions', errors);
  const revision = revisionOf(query);
  if (token && revision > 0)
    throw badRequest('specifying resource version is not allowed when using continue');
  // A client that takes any version gets the whole list at once.
  const limit = version === '0' && !token ? 0 : Math.max(integer(query, 'limit') ?? 0, 0);
  const exact = match === 'Exact' || (!match && limit > 0);
  return { revision, exact, limit, continue: token, ...selection };
}

/** `name` narrows the watch to one object. */
export function watchOptions(query: URLSearchParams, name: string): Omit<WatchOptions, 'signal'> {
  const { labels, fields } = selectionOf(query);
  const match = query.get(MATCH) ?? '';
  const initial = flag(query, 'sendInitialEvents');
  const revision = revisionOf(query);
  const initialEvents = initial ?? revision === 0;
  const errors = failing(
    [
      initial !== undefined && match !== 'NotOlderThan',
      field.forbidden(MATCH, `sendInitialEvents requires setting ${MATCH} to NotOlderThan`),
    ],
    [
      match && initial === undefined,
      field.forbidden(MATCH, `${MATCH} is forbidden for watch unless sendInitialEvents is provided`),
    ],
    [match && match !== 'NotOlderThan', field.notSupported(MATCH, match, ['NotOlderThan'])],
    [(match || initialEvents) && query.get('continue'), WITH_CONTINUE],
  );
  checkOptions('ListOptions', errors);
  const namesIt = fields.some((term) => term.field === NAME && !term.negated && term.value === name);
  if (name && fields.length > 0 && !namesIt)
    throw badRequest(`fieldSelector ${NAME} doesn't match requested name`);
  return {
    labels,
    fields: name ? [...fields, { field: NAME, negated: false, value: name }] : fields,
    revision,
    initialEvents,
    bookmarks: flag(query, 'allowWatchBookmarks') ?? false,
  };
}
