// Every value here is a constant or a name that the scheme serves, so no client can make up a series.
import type { Exchange } from '../http/exchange.js';
import type { Target } from '../http/request-info.js';
import type { Scheme } from '../scheme.js';

const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS'];

/** How a path begins, and its `subresource` and `component`. The first that fits counts. */
const PATHS = [
  ['/healthz', '/healthz', ''],
  ['/livez', '/livez', ''],
  ['/readyz', '/readyz', ''],
  ['/metrics', '/metrics', ''],
  ['/version', '/version', ''],
  ['/openapi/v2', 'openapi/v2', ''],
  ['/openapi/v3/', 'openapi/v3/', ''],
  ['/openapi/v3', 'openapi/v3', ''],
  ['/apis', 'apis', 'apiserver'],
  ['/api', 'api', 'apiserver'],
] as const;

export const PLACE_LABELS = ['group', 'version', 'resource', 'subresource', 'scope', 'component'];

/** The values of `PLACE_LABELS`. */
export type Place = [string, string, string, string, string, string];

export function verbOf({ req, state }: Exchange): string {
  if (state.isStream) return 'CONNECT';
  if (state.info.target && state.info.verb === 'watch') return 'WATCH';
  if (state.info.target && state.info.verb === 'list') return 'LIST';
  if (req.method === 'PATCH' && req.headers['content-type']?.startsWith('application/apply-patch+'))
    return 'APPLY';
  return METHODS.find((method) => method === req.method) ?? 'other';
}

export function dryRunOf({ state }: Exchange): string {
  const value = state.info.query.get('dryRun');
  return value === null ? '' : value === 'All' ? 'All' : 'invalid';
}

function scopeOf({ name, namespace }: Target, verb: string): string {
  if (name || verb === 'create') return 'resource';
  return namespace ? 'namespace' : 'cluster';
}

export function placeOf({ state }: Exchange, scheme: Scheme): Place {
  const { target, path, verb } = state.info;
  if (!target) {
    const [, subresource = '', component = ''] = PATHS.find(([start]) => path.startsWith(start)) ?? [];
    return ['', '', '', subresource, '', component];
  }
  const scope = scopeOf(target, verb);
  const endpoint = state.route?.handler.endpoint;
  // A route outlives the CRD that it came from.
  if (endpoint)
    return [target.group, target.version, target.plural, endpoint.subresource, scope, 'apiserver'];
  const served = scheme.find(target);
  const resource = served?.resources.find(({ plural }) => plural === target.plural);
  if (!served || !resource) return ['', '', '', '', scope, 'apiserver'];
  const subresource = resource.subresources?.find(({ name }) => name === target.subresource)?.name ?? '';
  return [served.group, served.version, resource.plural, subresource, scope, 'apiserver'];
}
