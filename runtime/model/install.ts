// Carries out the plans that the generator prints, for a kind without hooks.
import type { Kind } from '../kind.js';
import type { Backend, Getter, Updater } from '../registry/rest.js';
import type { Store } from '../registry/store.js';
import type { Strategy } from '../registry/strategy.js';
import type { Converter } from '../registry/versions.js';
import type { Handler } from '../routing/route.js';
import type { WebService } from '../routing/web-service.js';
import * as runtime from '../v1.js';
import { getOwn } from '../values/json.js';
import { kindDefinitionOf } from './kind-definition.js';
import type { KindModel, VersionModel } from './model.js';
import { describeRoutes, planRoutes, type RoutePlan } from './plan-routes.js';
import { storeSettingsOf } from './plan-store.js';
import {
  planPartStrategy,
  planStrategy,
  writtenFieldsOf,
  type PlannedStep,
  type StrategyPlan,
} from './plan-strategy.js';

export interface InstallableKind {
  /** A store of one version, served or not. */
  newStore(version: string, backend: Backend): Store;
  install(version: string, ws: WebService, backend: Backend): void;
}

/** Looks a step up where generated code imports it from. */
function resolveStep(step: PlannedStep, kind: Kind): unknown {
  if ('hook' in step) throw new Error(`${kind.kind} has no hook ${step.hook}`);
  const found = getOwn<unknown>(runtime, step.name);
  if (typeof found !== 'function') throw new Error(`the runtime has no step ${step.name}`);
  return step.args ? found(...step.args.map((arg) => (typeof arg === 'string' ? arg : kind))) : found;
}

function strategyOf(plan: StrategyPlan, kind: Kind): Strategy {
  const stages = Object.entries(plan).map(([stage, steps]) => [
    stage,
    steps.map((step) => resolveStep(step, kind)),
  ]);
  return runtime.defineStrategy(Object.fromEntries(stages));
}

function subresourcesOf(model: KindModel, version: VersionModel, store: Store) {
  const endpoints = new Map<string, Getter & Updater>();
  for (const part of version.parts) {
    const strategy = strategyOf(planPartStrategy(model, version, part, []), store.kind);
    endpoints.set(part.name, runtime.newPart(store, part.name, strategy, writtenFieldsOf(model, part)));
  }
  if (version.scale) endpoints.set('scale', runtime.newScale(store, version.scale));
  return endpoints;
}

function handlerOf({ handler, watches }: RoutePlan, store: Store, part: Getter & Updater = store): Handler {
  switch (handler) {
    case 'invoke':
    case 'connect':
      throw new Error(`${store.kind.kind} has no hooks to answer an action or a stream`);
    case 'list':
      return runtime.list(store, watches ? runtime.watch(store) : undefined);
    case 'get':
    case 'update':
    case 'patch':
      return runtime[handler](part);
    default:
      return runtime[handler](store);
  }
}

function addRoutes(ws: WebService, model: KindModel, version: VersionModel, store: Store): void {
  const subresources = subresourcesOf(model, version, store);
  if (version.deprecationWarning) ws.deprecate(version.deprecationWarning);
  for (const route of describeRoutes(model, planRoutes(model, version), store.kind)) {
    const builder = runtime[route.method](route.path)
      .to(handlerOf(route.plan, store, subresources.get(route.plan.subresource)))
      .action(route.action)
      .operation(route.operation)
      .doc(route.doc)
      .param(...route.parameters)
      .consumes(...route.consumes)
      .produces(...route.produces);
    const reading = route.reads ? builder.reads(route.reads) : builder;
    ws.route(route.returns.reduce((built, [status, schema]) => built.returns(status, schema), reading));
  }
}

export function installableKind(model: KindModel, converter?: Converter): InstallableKind {
  const all = model.versions.map((version) => ({
    version,
    kind: runtime.defineKind(kindDefinitionOf(model, version)),
  }));
  function named(name: string) {
    const found = all.find(({ version }) => version.name === name);
    if (!found) throw new Error(`${model.names.kind} has no version ${name}`);
    return found;
  }
  const stored = named(model.storageVersion).kind;
  const others = all.map(({ kind }) => kind).filter((kind) => kind !== stored);
  const versions = runtime.defineVersions({ stored, others, converter });

  function newStore(name: string, backend: Backend): Store {
    const { version, kind } = named(name);
    const strategy = strategyOf(planStrategy(model, version, []), kind);
    return runtime.newStore(backend, { kind, versions, strategy, ...storeSettingsOf(model, version) });
  }
  return {
    newStore,
    install: (name, ws, backend) => addRoutes(ws, model, named(name).version, newStore(name, backend)),
  };
}
