import { badRequest } from '../errors/status-error.js';
import { getOwn } from '../values/json.js';

/** What a request addresses. Authorization and routing both go by this, so they cannot disagree. */
export interface RequestInfo {
  /** Percent-decoded. */
  readonly path: string;
  readonly query: URLSearchParams;
  /** A Kubernetes verb for a resource, and otherwise the method in lower case. */
  readonly verb: string;
  /** Absent where the path is not a resource's, as for discovery and health. */
  readonly target?: Target;
}

export interface Target {
  readonly group: string;
  readonly version: string;
  readonly plural: string;
  readonly subresource: string;
  readonly namespace: string;
  readonly name: string;
  /** The path below the group version as routes spell it: `/namespaces/{namespace}/widgets/{name}`. */
  readonly template: string;
}

const VERBS = { POST: 'create', GET: 'get', HEAD: 'get', PUT: 'update', PATCH: 'patch', DELETE: 'delete' };

/** After `/namespaces/NAME/`, these belong to the namespace itself, and anything else is a resource in it. */
const NAMESPACE_SUBRESOURCES = ['status', 'finalize'];

export const STREAM_SUBRESOURCES = ['attach', 'exec', 'log', 'portforward', 'proxy'];

/** Whether its address alone shows that a request may go on for ever. */
export const isLongRunning = ({ verb, target, path }: RequestInfo): boolean =>
  target
    ? verb === 'watch' || STREAM_SUBRESOURCES.includes(target.subresource)
    : path.startsWith('/debug/pprof/');

/** Any value but `false` and `0` is true, even an empty one. */
export function flag(query: URLSearchParams, name: string): boolean | undefined {
  const value = query.get(name);
  return value === null ? undefined : value !== '0' && value.toLowerCase() !== 'false';
}

function decodePath(path: string): string {
  try {
    return path.includes('%') ? decodeURIComponent(path) : path;
  } catch {
    throw badRequest('the path holds a percent sign that does not begin an escape of UTF-8');
  }
}

function targetOf(segments: string[]): Target | undefined {
  const root = segments.shift();
  const group = root === 'apis' ? segments.shift() : '';
  const version = segments.shift();
  if ((root !== 'api' && root !== 'apis') || group === undefined || !version || segments.length === 0)
    return undefined;
  let template = root === 'apis' && !group ? '/' : '';
  let namespace = '';
  if (segments[0] === 'watch' && segments.length > 1) template += `/${segments.shift()}`;
  if (
    segments[0] === 'namespaces' &&
    segments.length > 2 &&
    !NAMESPACE_SUBRESOURCES.includes(segments[2] ?? '')
  ) {
    namespace = segments.splice(0, 2)[1] ?? '';
    template += namespace ? '/namespaces/{namespace}' : '/namespaces/';
  }
  const [plural = '', name, subresource, ...rest] = segments;
  template += `/${plural}`;
  if (name !== undefined) template += name ? '/{name}' : '/';
  if (subresource !== undefined) template += `/${subresource}`;
  if (rest.length > 0) template += '/{path}';
  return { group, version, plural, subresource: subresource ?? '', namespace, name: name ?? '', template };
}

export function parseRequestInfo(method: string, url: string): RequestInfo {
  const mark = url.indexOf('?');
  const path = decodePath(mark < 0 ? url : url.slice(0, mark));
  if (!path.startsWith('/') && path !== '*') throw badRequest('the path must begin with a slash');
  const query = new URLSearchParams(mark < 0 ? undefined : url.slice(mark + 1));
  const target = targetOf(path.slice(1, path.endsWith('/') ? -1 : undefined).split('/'));
  if (!target) return { path, query, verb: method.toLowerCase() };
  let verb = getOwn(VERBS, method) ?? '';
  if (verb === 'get' && target.template.startsWith('/watch/')) verb = 'watch';
  else if (verb === 'get' && !target.name) verb = flag(query, 'watch') ? 'watch' : 'list';
  else if (verb === 'delete' && !target.name) verb = 'deletecollection';
  return { path, query, verb, target };
}
