// The values of the templates for one version of one kind: its schema, strategies, storage and routes.
import type { KindDefinition } from '../../runtime/kind.js';
import { actionHook, requiredHooksOf } from '../../runtime/model/hook-names.js';
import { messageDefinitionOf } from '../../runtime/model/kind-definition.js';
import type {
  ActionModel,
  KindModel,
  Message,
  StreamModel,
  VersionModel,
} from '../../runtime/model/model.js';
import type { RoutePlan } from '../../runtime/model/plan-routes.js';
import { storeSettingsOf } from '../../runtime/model/plan-store.js';
import {
  planPartStrategy,
  planStrategy,
  writtenFieldsOf,
  type PlannedStep,
  type StrategyPlan,
} from '../../runtime/model/plan-strategy.js';
import { params } from '../../runtime/routing/parameters.js';
import type { Hooks } from '../hooks.js';
import {
  camelCase,
  distinctNames,
  importPath,
  kindFolder,
  packageFolder,
  packageOf,
  typeName,
  versionFolder,
} from './layout.js';
import { stringLiteral } from './literal.js';

/** One version of a kind, with all that is decided about it. */
export interface Unit {
  readonly model: KindModel;
  /** The schema file, relative to the project. */
  readonly file: string;
  readonly hooks: Hooks | undefined;
  readonly version: VersionModel;
  readonly definition: KindDefinition;
  /** None if the version is not served. */
  readonly routes: readonly RoutePlan[];
  /** The kind that this one is a view of, and those that are views of it. Here, the cache's key covers them. */
  readonly host: KindModel | undefined;
  readonly views: readonly KindModel[];
}

export const folderOf = ({ model, version }: Unit) => kindFolder(model, version.name);

function endpointName({ version }: Unit, subresource: string): string {
  if (subresource === '') return 'store';
  if (version.actions.some(({ name }) => name === subresource)) return `${camelCase(subresource)}Action`;
  if (version.streams.some(({ name }) => name === subresource)) return `${camelCase(subresource)}Stream`;
  return version.parts.some(({ name }) => name === subresource) ? `${camelCase(subresource)}Part` : 'scale';
}

/** The constants of an action's two kinds, which may be one. */
export function messageNames({ name, verb, request, response }: ActionModel) {
  const [asked, answered] = [`${camelCase(name)}Request`, `${camelCase(name)}Response`];
  return {
    request: verb === 'get' ? answered : asked,
    response: response && (verb === 'create' && response === request ? asked : answered),
  };
}

/** The constant of a stream's options. */
export const optionsName = ({ name }: StreamModel) => `${camelCase(name)}Options`;

export const messageType = ({ names }: KindModel, constant: string) =>
  typeName(names.kind) + typeName(constant);

/** The kinds of a version's actions and streams, each with the names of its constant and its type. */
export function messagesOf({ model, version }: Unit) {
  const messages = new Map<string, Message>();
  for (const action of version.actions) {
    const { request, response } = messageNames(action);
    messages.set(request, action.request);
    if (response && action.response) messages.set(response, action.response);
  }
  for (const stream of version.streams) messages.set(optionsName(stream), stream.options);
  return [...messages].map(([name, message]) => ({
    name,
    type: messageType(model, name),
    definition: messageDefinitionOf(model, message),
  }));
}

export function hooksImport(unit: Unit, used: boolean): string | undefined {
  return used && unit.hooks ? importPath(folderOf(unit), unit.hooks.file) : undefined;
}

function versionsImport(unit: Unit): string {
  return importPath(folderOf(unit), `${kindFolder(unit.model, unit.model.storageVersion)}/versions.ts`);
}

export function schemaValues(unit: Unit) {
  const kinds = [{ name: 'kind', definition: unit.definition }, ...messagesOf(unit)];
  const packagesOf = ({ definitions = {} }: KindDefinition) => [
    ...new Set(Object.keys(definitions).map(packageOf)),
  ];
  const packages = [...new Set(kinds.flatMap(({ definition }) => packagesOf(definition)))].sort();
  const aliasOf = distinctNames(
    packages,
    (name) => `${camelCase(name.split('.').slice(-2).join('.'))}Definitions`,
  );
  const imports = packages.map((name) => ({
    alias: aliasOf(name),
    path: importPath(folderOf(unit), `${packageFolder(name)}/schemas.ts`),
  }));
  return {
    imports,
    kinds: kinds.map(({ name, definition }) => {
      const { definitions, schema, ...identity } = definition;
      return { name, identity, schema, spreads: packagesOf(definition).map((used) => `...${aliasOf(used)}`) };
    }),
  };
}

export function strategyValues(unit: Unit) {
  const { model, version } = unit;
  const hookNames = unit.hooks?.names ?? [];
  const imports = ['defineStrategy'];
  let usesHooks = false;

  function printStep(step: PlannedStep): string {
    if ('hook' in step) {
      usesHooks = true;
      if (version.name === model.storageVersion) return `hooks.${step.hook}`;
      imports.push('asStored');
      return `asStored(versions, hooks.${step.hook})`;
    }
    imports.push(step.name);
    const args = step.args?.map((arg) => (typeof arg === 'string' ? stringLiteral(arg) : 'kind'));
    return args ? `${step.name}(${args.join(', ')})` : step.name;
  }

  const print = (name: string, plan: StrategyPlan) => ({
    name,
    stages: Object.entries(plan).map(([stage, steps]) => ({ stage, steps: steps.map(printStep) })),
  });
  const strategies = [
    print('strategy', planStrategy(model, version, hookNames)),
    ...version.parts.map((part) =>
      print(`${camelCase(part.name)}Strategy`, planPartStrategy(model, version, part, hookNames)),
    ),
  ];
  const versions = imports.includes('asStored') ? versionsImport(unit) : undefined;
  return {
    type: typeName(model.names.kind),
    imports,
    strategies,
    versions,
    hooks: hooksImport(unit, usesHooks),
  };
}

export function storageValues(unit: Unit) {
  const { model, version, host } = unit;
  const { scale } = version;
  const parts = version.parts.map((part) => ({
    name: part.name,
    endpoint: endpointName(unit, part.name),
    strategy: `${camelCase(part.name)}Strategy`,
    fields: writtenFieldsOf(model, part),
  }));
  const actions = version.actions.map((action) => {
    const { request, response } = messageNames(action);
    const types = [action.verb === 'get' ? undefined : request, response].map(
      (name) => name && `types.${messageType(model, name)}`,
    );
    const typeArguments = [
      `stored.${typeName(model.names.kind)}`,
      types[0] ?? 'object',
      types[1] ?? 'void',
    ].join(', ');
    return {
      name: action.name,
      endpoint: endpointName(unit, action.name),
      hook: actionHook(action.name),
      request,
      response,
      typeArguments,
    };
  });
  const streams = version.streams.map((stream) => ({
    name: stream.name,
    type: stream.type,
    endpoint: endpointName(unit, stream.name),
    hook: actionHook(stream.name),
    options: optionsName(stream),
    typeArguments: `stored.${typeName(model.names.kind)}, types.${messageType(model, optionsName(stream))}`,
  }));
  const hasMessages = actions.length + streams.length > 0;
  const ofStore = new Set(['cells', 'fields', 'claims', ...(model.virtual ? requiredHooksOf(model) : [])]);
  const wired = [...ofStore].filter((name) => unit.hooks?.names.includes(name));
  return {
    imports: [
      model.virtual ? 'newVirtualStore' : 'newStore',
      'type Backend',
      ...(parts.length > 0 ? ['newPart'] : []),
      ...(scale ? ['newScale'] : []),
      ...(actions.length > 0 ? ['newAction'] : []),
      ...(streams.length > 0 ? ['newStream'] : []),
    ],
    virtual: model.virtual,
    type: typeName(model.names.kind),
    kinds: ['kind', ...messagesOf(unit).map(({ name }) => name)],
    storedTypes:
      hasMessages || model.virtual
        ? importPath(folderOf(unit), `${versionFolder(model.group, model.storageVersion)}/types.ts`)
        : undefined,
    wired,
    actions,
    streams,
    hasMessages,
    strategies: ['strategy', ...parts.map(({ strategy }) => strategy)],
    versions: versionsImport(unit),
    hooks: hooksImport(unit, wired.length > 0 || hasMessages),
    settings: Object.entries(storeSettingsOf(model, version, host)).flatMap(([name, value]) =>
      value === undefined ? [] : [{ name, value }],
    ),
    parts,
    scale,
  };
}

/** Where a route's media types and schemas come from: the resource's kind, or an action's. */
function sourcesOf({ invokes }: RoutePlan) {
  const { request, response } = invokes ? messageNames(invokes) : {};
  return {
    bodyTypes: request ? `mediaTypesOf(${request})` : 'mediaTypes',
    bodySchemas: request ? `schemasOf(${request})` : 'schemas',
    answerSchemas: response ? `schemasOf(${response})` : 'schemas',
  };
}

function paramsOf({ params: names, connects }: RoutePlan): string {
  const shared = names.map((name) => `${Array.isArray(params[name]) ? '...' : ''}params.${name}`);
  return [...shared, ...(connects ? [`...optionParams(${optionsName(connects)})`] : [])].join(', ');
}

const producesOf = ({ streams, produces }: RoutePlan) =>
  [streams && stringLiteral(streams), produces && `...mediaTypes.${produces}`].filter(Boolean).join(', ');

export function routesValues(unit: Unit) {
  const { routes, version } = unit;
  const handlersOf = ({ handler, watches }: RoutePlan) => (watches ? [handler, 'watch'] : [handler]);
  return {
    imports: [
      'mediaTypesOf',
      'params',
      ...(version.streams.length > 0 ? ['optionParams'] : []),
      'schemasOf',
      'type Backend',
      'type WebService',
      ...routes.flatMap((route) => [route.method, ...handlersOf(route)]),
    ],
    endpoints: [...new Set(routes.map(({ subresource }) => endpointName(unit, subresource)))].join(', '),
    kinds: ['kind', ...messagesOf(unit).map(({ name }) => name)],
    deprecationWarning: version.deprecationWarning,
    routes: routes.map((route) => ({
      ...route,
      ...sourcesOf(route),
      endpoint: endpointName(unit, route.subresource),
      params: paramsOf(route),
      produces: producesOf(route),
      returns: route.returns.map(([status, schema]) => ({ status, schema })),
    })),
  };
}
