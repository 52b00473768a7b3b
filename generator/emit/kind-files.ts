// The values of the templates for one version of one kind: its schema, strategies, storage and routes.
import type { KindDefinition } from '../../runtime/kind.js';
import type { KindModel, VersionModel } from '../../runtime/model/model.js';
import type { RoutePlan } from '../../runtime/model/plan-routes.js';
import {
  planPartStrategy,
  planStrategy,
  resetFieldsOf,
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
}

const folderOf = ({ model, version }: Unit) => kindFolder(model, version.name);

const endpointName = (subresource: string) =>
  subresource === '' ? 'store' : subresource === 'scale' ? 'scale' : `${camelCase(subresource)}Part`;

function hooksImport(unit: Unit, used: boolean): string | undefined {
  return used && unit.hooks ? importPath(folderOf(unit), unit.hooks.file) : undefined;
}

function versionsImport(unit: Unit): string {
  return importPath(folderOf(unit), `${kindFolder(unit.model, unit.model.storageVersion)}/versions.ts`);
}

export function schemaValues(unit: Unit) {
  const { definitions = {}, schema, ...identity } = unit.definition;
  const packages = [...new Set(Object.keys(definitions).map(packageOf))].sort();
  const aliasOf = distinctNames(
    packages,
    (name) => `${camelCase(name.split('.').slice(-2).join('.'))}Definitions`,
  );
  const imports = packages.map((name) => ({
    alias: aliasOf(name),
    path: importPath(folderOf(unit), `${packageFolder(name)}/schemas.ts`),
  }));
  return { identity, imports, schema };
}

/** For the stored version only: every version's storage goes through it. */
export function versionsValues(unit: Unit) {
  const { model, hooks } = unit;
  const names = model.versions.map(({ name }) => name).filter((name) => name !== model.storageVersion);
  const aliasOf = distinctNames(names, (name) => `${camelCase(name)}Kind`);
  const typesOf = distinctNames(names, (name) => `${camelCase(name)}Types`);
  const others = names.map((name) => ({
    name,
    alias: aliasOf(name),
    path: importPath(folderOf(unit), `${kindFolder(model, name)}/schema.ts`),
    types: typesOf(name),
    typesPath: importPath(folderOf(unit), `${versionFolder(model.group, name)}/types.ts`),
  }));
  const wired = hooks?.names.filter((name) => name === 'convert' || name === 'defaults') ?? [];
  return {
    type: typeName(model.names.kind),
    others,
    aliases: names.map(aliasOf),
    converts: wired.includes('convert'),
    wired,
    hooks: hooksImport(unit, wired.length > 0),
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
  const { model, version } = unit;
  const { selectableFields, columns, scale } = version;
  const parts = version.parts.map((part) => ({
    name: part.name,
    endpoint: endpointName(part.name),
    strategy: `${camelCase(part.name)}Strategy`,
    fields: writtenFieldsOf(model, part),
  }));
  const resetFields = resetFieldsOf(version);
  const policies = Object.entries(model.policies).filter(([, on]) => on);
  return {
    imports: [
      'newStore',
      'type Backend',
      ...(parts.length > 0 ? ['newPart'] : []),
      ...(scale ? ['newScale'] : []),
    ],
    strategies: ['strategy', ...parts.map(({ strategy }) => strategy)],
    versions: versionsImport(unit),
    hooks: hooksImport(unit, unit.hooks?.names.includes('cells') ?? false),
    settings: Object.entries({
      plural: model.names.plural,
      namespaced: model.namespaced,
      nameFormat: model.nameFormat,
      policies: policies.length > 0 ? Object.fromEntries(policies) : undefined,
      selectableFields: selectableFields.length > 0 ? selectableFields : undefined,
      resetFields: resetFields.length > 0 ? resetFields : undefined,
      columns,
    }).flatMap(([name, value]) => (value === undefined ? [] : [{ name, value }])),
    parts,
    scale,
  };
}

export function routesValues({ routes, version }: Unit) {
  const handlersOf = ({ handler, watches }: RoutePlan) => (watches ? [handler, 'watch'] : [handler]);
  return {
    imports: [
      'mediaTypesOf',
      'params',
      'schemasOf',
      'type Backend',
      'type WebService',
      ...routes.flatMap((route) => [route.method, ...handlersOf(route)]),
    ],
    endpoints: [...new Set(routes.map(({ subresource }) => endpointName(subresource)))].join(', '),
    deprecationWarning: version.deprecationWarning,
    routes: routes.map((route) => ({
      ...route,
      endpoint: endpointName(route.subresource),
      params: route.params
        .map((name) => `${Array.isArray(params[name]) ? '...' : ''}params.${name}`)
        .join(', '),
      returns: route.returns.map(([status, schema]) => ({ status, schema })),
    })),
  };
}
