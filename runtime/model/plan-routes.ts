// Which routes a kind gets, as data.
import type { KindDefinition } from '../kind.js';
import { scaleKind } from '../meta/kinds.js';
import { mediaTypesOf, type MediaTypes } from '../negotiation/media-types.js';
import { schemasOf, type RouteSchemas } from '../openapi/named-schema.js';
import { tagOf } from '../openapi/v3.js';
import { optionParams, params, type Parameter } from '../routing/parameters.js';
import type { Action, Method, RouteDescription } from '../routing/route.js';
import { pascalCase } from './hook-names.js';
import { messageDefinitionOf } from './kind-definition.js';
import type { ActionModel, KindModel, StreamModel, Verb, VersionModel } from './model.js';
import { objectSubresourcesOf } from './registration.js';

/** A route whose handler, parameters, media types and schemas are names of the runtime's. */
export interface RoutePlan {
  readonly method: Method;
  readonly path: string;
  readonly action: Action;
  readonly handler:
    | 'get'
    | 'list'
    | 'watch'
    | 'create'
    | 'update'
    | 'patch'
    | 'remove'
    | 'removeCollection'
    | 'invoke'
    | 'connect';
  /** For an action, whose own kinds take the place of the resource's in `consumes`, `reads` and `returns`. */
  readonly invokes?: ActionModel;
  /** For a stream, whose options are its query. */
  readonly connects?: StreamModel;
  /** Empty for the resource itself. */
  readonly subresource: string;
  /** Whether a list route also serves `?watch`. */
  readonly watches?: boolean;
  readonly operation: string;
  readonly doc: string;
  readonly params: readonly (keyof typeof params)[];
  readonly consumes?: keyof MediaTypes;
  /** The media type of a stream, which comes before those of `produces`. */
  readonly streams?: string;
  readonly produces?: keyof MediaTypes;
  readonly reads?: keyof RouteSchemas;
  readonly returns: readonly (readonly [status: number, schema?: keyof RouteSchemas])[];
}

/** What a route can do to objects. */
type ObjectAction = Exclude<Action, 'connect'>;

type Shape = Pick<RoutePlan, 'method' | 'handler' | 'consumes' | 'reads'> & {
  readonly verb: Verb;
  /** How the operation's name begins, and how its description does. */
  readonly words: readonly [string, string];
  readonly query: keyof typeof params;
  readonly produces?: RoutePlan['produces'];
  readonly returns: keyof RouteSchemas;
  readonly statuses?: readonly number[];
};

const WRITE = { query: 'write', consumes: 'bodies', reads: 'object', returns: 'object' } as const;
const DELETE = { method: 'DELETE', consumes: 'bodies', reads: 'deleteOptions' } as const;
const WATCH = {
  verb: 'watch',
  method: 'GET',
  handler: 'watch',
  query: 'list',
  produces: 'events',
  returns: 'watchEvent',
} as const;

// prettier-ignore
const SHAPES: Readonly<Record<ObjectAction, Shape>> = {
  list: { verb: 'list', method: 'GET', handler: 'list', words: ['list', 'List'], query: 'list', produces: 'lists', returns: 'list' },
  post: { ...WRITE, verb: 'create', method: 'POST', handler: 'create', words: ['create', 'Create'], statuses: [201] },
  deletecollection: { ...DELETE, verb: 'deletecollection', handler: 'removeCollection', words: ['delete', 'Delete'], query: 'deleteCollection', returns: 'list' },
  get: { verb: 'get', method: 'GET', handler: 'get', words: ['read', 'Read'], query: 'get', returns: 'object' },
  put: { ...WRITE, verb: 'update', method: 'PUT', handler: 'update', words: ['replace', 'Replace'], statuses: [200, 201] },
  patch: { ...WRITE, verb: 'patch', method: 'PATCH', handler: 'patch', words: ['patch', 'Patch'], query: 'patch', consumes: 'patches', reads: 'patch', statuses: [200, 201] },
  delete: { ...DELETE, verb: 'delete', handler: 'remove', words: ['delete', 'Delete'], query: 'delete', returns: 'status', statuses: [200, 202] },
  watchlist: { ...WATCH, words: ['watch', 'Watch'] },
  watch: { ...WATCH, words: ['watch', 'Watch'] },
};

const ON_COLLECTION: readonly Action[] = ['list', 'post', 'deletecollection', 'watchlist'];

interface Place {
  readonly subresource: string;
  readonly inNamespace: boolean;
}

function wordsFor(
  model: KindModel,
  version: string,
  action: ObjectAction,
  { subresource, inNamespace }: Place,
) {
  const { kind } = model.names;
  const [verb, phrase] = SHAPES[action].words;
  const everywhere = model.namespaced && !inNamespace;
  const operation = [
    verb,
    pascalCase(tagOf({ group: model.group, version })),
    action === 'deletecollection' && 'Collection',
    inNamespace && 'Namespaced',
    pascalCase(kind),
    pascalCase(subresource),
    action === 'watchlist' && 'List',
    everywhere && 'ForAllNamespaces',
  ];
  const one = `${/^[aeiou]/i.test(kind) ? 'an' : 'a'} ${kind}`;
  const many = `${kind} objects${everywhere ? ' in all namespaces' : ''}`;
  const subject = subresource
    ? `the ${subresource} subresource of ${one}`
    : ON_COLLECTION.includes(action) && action !== 'post'
      ? many
      : one;
  return { operation: operation.filter(Boolean).join(''), doc: `${phrase} ${subject}` };
}

function planRoute(model: KindModel, version: string, action: ObjectAction, place: Place): RoutePlan {
  const {
    method,
    handler,
    query,
    consumes,
    produces = 'objects',
    reads,
    returns,
    statuses = [200],
  } = SHAPES[action];
  const { subresource, inNamespace } = place;
  const named = subresource !== '' || !ON_COLLECTION.includes(action);
  const segments = [
    handler === 'watch' && 'watch',
    inNamespace && 'namespaces/{namespace}',
    model.names.plural,
    named && '{name}',
    subresource,
  ];
  const spoken = (schema: keyof RouteSchemas) =>
    schema === 'object' && subresource === 'scale' ? 'scale' : schema;
  const answer = action === 'delete' && model.policies.returnDeleted ? 'object' : spoken(returns);
  return {
    method,
    path: `/${segments.filter(Boolean).join('/')}`,
    action,
    handler,
    subresource,
    watches: action === 'list' && model.verbs.includes('watch'),
    ...wordsFor(model, version, action, place),
    params: [...(inNamespace ? (['namespace'] as const) : []), ...(named ? (['name'] as const) : []), query],
    consumes,
    produces,
    reads: reads && spoken(reads),
    returns: statuses.map((status) => [status, answer]),
  };
}

function planAction(model: KindModel, version: string, invokes: ActionModel): RoutePlan {
  const { name, verb, description, response } = invokes;
  const place = { subresource: name, inNamespace: model.namespaced };
  const route = planRoute(model, version, verb === 'get' ? 'get' : 'post', place);
  const returns = route.returns.map(([status]) => [status, response ? 'object' : 'status'] as const);
  return { ...route, handler: 'invoke', invokes, doc: description ?? route.doc, returns };
}

const PROXIED: readonly Method[] = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS'];

function planStream(model: KindModel, version: string, connects: StreamModel): RoutePlan[] {
  const { name, type, description } = connects;
  const read = planRoute(model, version, 'get', { subresource: name, inNamespace: model.namespaced });
  const route: RoutePlan = {
    ...read,
    handler: 'connect',
    connects,
    doc: description ?? read.doc,
    params: read.params.filter((each) => each !== 'get'),
    returns: [[200]],
  };
  if (type === 'bytes') {
    const pretty = connects.options.schema.properties?.pretty ? [] : (['pretty'] as const);
    return [{ ...route, params: [...route.params, ...pretty], streams: 'text/plain' }];
  }

  const prefix = pascalCase(tagOf({ group: model.group, version }));
  const subject = `${model.namespaced ? 'Namespaced' : ''}${pascalCase(model.names.kind)}${pascalCase(name)}`;
  const methods: readonly Method[] = type === 'proxy' ? PROXIED : ['GET', 'POST'];
  const routes = methods.map((method): RoutePlan => ({
    ...route,
    method,
    action: 'connect',
    operation: `connect${prefix}${pascalCase(method.toLowerCase())}${subject}`,
    doc: description ?? read.doc.replace('Read', 'Connect to'),
    streams: '*/*',
    produces: undefined,
  }));
  const withPath = (plan: RoutePlan): RoutePlan => ({
    ...plan,
    path: `${plan.path}/{path}`,
    operation: `${plan.operation}WithPath`,
    params: [...plan.params, 'path'],
  });
  return type === 'proxy' ? [...routes, ...routes.map(withPath)] : routes;
}

export function planRoutes(model: KindModel, version: VersionModel): RoutePlan[] {
  // The keys of this table are all actions.
  const actions = Object.keys(SHAPES) as ObjectAction[];
  const routes = (verbs: readonly Verb[], place: Place, candidates: readonly ObjectAction[]) =>
    candidates
      .filter((action) => verbs.includes(SHAPES[action].verb))
      .map((action) => planRoute(model, version.name, action, place));
  const inNamespace = model.namespaced;
  return [
    ...routes(model.verbs, { subresource: '', inNamespace }, actions),
    ...routes(model.verbs, { subresource: '', inNamespace: false }, inNamespace ? ['list', 'watchlist'] : []),
    ...objectSubresourcesOf(version).flatMap(({ name, verbs }) =>
      routes(verbs, { subresource: name, inNamespace }, ['get', 'put', 'patch']),
    ),
    ...version.actions.map((action) => planAction(model, version.name, action)),
    ...version.streams.flatMap((stream) => planStream(model, version.name, stream)),
  ];
}

/** What OpenAPI will say of planned routes once they are installed. */
export function describeRoutes(
  model: KindModel,
  plans: readonly RoutePlan[],
  kind: KindDefinition,
): (RouteDescription & { readonly plan: RoutePlan })[] {
  const own = schemasOf(kind);
  return plans.map((plan) => {
    const { request, response } = plan.invokes ?? {};
    const read = request ? messageDefinitionOf(model, request) : kind;
    const answers = response ? schemasOf(messageDefinitionOf(model, response)) : own;
    const options = plan.connects && messageDefinitionOf(model, plan.connects.options);
    const spoken = plan.subresource === 'scale' && kind.dialect === 'builtin' ? scaleKind : read;
    return {
      ...plan,
      plan,
      kind: (plan.action === 'connect' && options) || spoken,
      parameters: [
        ...plan.params.flatMap((name): Parameter | readonly Parameter[] => params[name]),
        ...(options ? optionParams(options) : []),
      ],
      consumes: plan.consumes ? mediaTypesOf(read)[plan.consumes] : [],
      produces: [
        ...(plan.streams ? [plan.streams] : []),
        ...(plan.produces ? mediaTypesOf(kind)[plan.produces] : []),
      ],
      reads: plan.reads && (request ? schemasOf(read) : own)[plan.reads],
      returns: plan.returns.map(([status, schema]) => [status, schema && answers[schema]]),
    };
  });
}
