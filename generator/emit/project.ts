import { printJson } from '../../runtime/codecs/json.js';
import { metaDefinitions } from '../../runtime/meta/definitions.js';
import { apiVersionOf, type GroupVersion } from '../../runtime/meta/types.js';
import { kindDefinitionOf } from '../../runtime/model/kind-definition.js';
import type { KindModel } from '../../runtime/model/model.js';
import { describeRoutes, planRoutes } from '../../runtime/model/plan-routes.js';
import { registrationFactsOf } from '../../runtime/model/registration.js';
import { openApiDocument } from '../../runtime/openapi/v3.js';
import { usedDefinitions } from '../../runtime/schema/link.js';
import type { Definitions } from '../../runtime/schema/schema.js';
import { digest } from '../../runtime/values/digest.js';
import { cached } from '../../runtime/values/lazy.js';
import { hashValue, type Reuse } from '../cache.js';
import type { Hooks } from '../hooks.js';
import { GENERATED, MARK, type Files } from '../output.js';
import type { SourceKind } from '../read/project.js';
import { hostOf, viewsOf } from '../read/views.js';
import { clientValues } from './client-files.js';
import {
  messagesOf,
  routesValues,
  schemaValues,
  storageValues,
  strategyValues,
  type Unit,
} from './kind-files.js';
import {
  camelCase,
  distinctNames,
  importPath,
  kindFolder,
  packageFolder,
  packageOf,
  versionFolder,
} from './layout.js';
import { newRenderer, type Render } from './render.js';
import { READY_TYPES, TypeFiles } from './type-files.js';
import { versionsValues, viewValues } from './version-files.js';

export interface HookedKind extends SourceKind {
  readonly hooks: Hooks | undefined;
}

type File = readonly [path: string, text: string];

function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): [string, T[]][] {
  const groups = new Map<string, T[]>();
  for (const item of items) cached(groups, keyOf(item), (): T[] => []).push(item);
  return [...groups].sort(([a], [b]) => (a < b ? -1 : 1));
}

function unitsOf({ model, file, hooks }: HookedKind, models: readonly KindModel[]): Unit[] {
  const sharing = { host: hostOf(model, models), views: viewsOf(model, models) };
  return model.versions.map((version) => {
    const routes = version.served ? planRoutes(model, version) : [];
    return { model, file, hooks, version, definition: kindDefinitionOf(model, version), routes, ...sharing };
  });
}

function* kindFiles(render: Render, unit: Unit): Generator<File> {
  const { model, version, file, host } = unit;
  const folder = kindFolder(model, version.name);
  yield [`${folder}/schema.ts`, render('schema', file, schemaValues(unit))];
  if (version.name === model.storageVersion && host) {
    const values = viewValues(unit, host);
    yield [`${folder}/view.ts`, render('view', file, values)];
    yield [`${folder}/versions.ts`, render('view-versions', file, values)];
  } else if (version.name === model.storageVersion)
    yield [`${folder}/versions.ts`, render('versions', file, versionsValues(unit))];
  if (unit.routes.length === 0) return;
  yield [`${folder}/strategy.ts`, render('strategy', file, strategyValues(unit))];
  yield [`${folder}/storage.ts`, render('storage', file, storageValues(unit))];
  yield [`${folder}/routes.ts`, render('routes', file, routesValues(unit))];
}

function registrationOf({ model, version, definition, routes }: Unit) {
  const facts = { ...registrationFactsOf(model, version), digest: digest([definition, routes]) };
  return {
    facts: Object.entries(facts).flatMap(([name, value]) => (value === undefined ? [] : [{ name, value }])),
    routes: `./${facts.kind.toLowerCase()}/routes.js`,
  };
}

function* versionFiles(
  render: Render,
  types: TypeFiles,
  groupVersion: GroupVersion,
  units: Unit[],
): Generator<File> {
  const { group, version } = groupVersion;
  const folder = versionFolder(group, version);
  const source = `the schemas of ${apiVersionOf(groupVersion)}`;
  yield [`${folder}/types.ts`, render('types', source, types.forKinds(folder, units))];
  for (const unit of units) yield* kindFiles(render, unit);

  const served = units.filter(({ routes }) => routes.length > 0);
  if (served.length === 0) return;
  yield [`${folder}/client.ts`, render('client', source, clientValues(served))];
  yield [
    `${folder}/register.ts`,
    render('register', source, { group, version, resources: served.map(registrationOf) }),
  ];
  const document = openApiDocument(
    groupVersion,
    served.flatMap(({ model, routes, definition }) => describeRoutes(model, routes, definition)),
  );
  yield [
    `${folder}/openapi.json`,
    `${printJson({ 'x-provenance': `${MARK}. Do not edit.`, ...document }, 2)}\n`,
  ];
}

/** The runtime's own definitions need types here, but no schemas. */
function* definitionFiles(render: Render, types: TypeFiles, definitions: Definitions): Generator<File> {
  const typed = Object.entries(definitions).filter(([name]) => !READY_TYPES.has(name));
  for (const [name, entries] of groupBy(typed, ([definition]) => packageOf(definition))) {
    const source = `the definitions of ${name}`;
    yield [`${packageFolder(name)}/types.ts`, render('types', source, types.forPackage(name, entries))];
    const own = entries.filter(([definition]) => !Object.hasOwn(metaDefinitions, definition));
    if (own.length > 0)
      yield [
        `${packageFolder(name)}/schemas.ts`,
        render('definitions', source, { definitions: Object.fromEntries(own) }),
      ];
  }
}

function indexFile(render: Render, units: readonly Unit[]): File {
  const served = units.filter(({ routes }) => routes.length > 0);
  const folders = groupBy(served, ({ model, version }) => versionFolder(model.group, version.name)).map(
    ([folder]) => folder,
  );
  const aliasOf = distinctNames(folders, (folder) => camelCase(folder.slice(GENERATED.length + 1)));
  const imports = folders.map((folder) => ({
    alias: aliasOf(folder),
    path: importPath(GENERATED, `${folder}/register.ts`),
  }));
  return [`${GENERATED}/index.ts`, render('index', 'schemas/', { imports, aliases: folders.map(aliasOf) })];
}

/** Every file of generated/. The same kinds always give the same text. */
export function emit(kinds: readonly HookedKind[], reuse: Reuse): Files {
  const render = newRenderer();
  const models = kinds.map(({ model }) => model);
  const units = kinds.flatMap((kind) => unitsOf(kind, models));
  const known: Definitions = Object.assign(
    {},
    metaDefinitions,
    ...kinds.map(({ model }) => model.definitions),
  );
  const definitions = usedDefinitions(
    units.flatMap((unit) => [
      unit.version.schema,
      ...messagesOf(unit).map(({ definition }) => definition.schema),
    ]),
    known,
  );
  const types = new TypeFiles(definitions);
  const byVersion = groupBy(units, ({ model, version }) => `${model.group}/${version.name}`);
  const shared = hashValue(definitions);
  return new Map([
    indexFile(render, units),
    ...reuse('definitions', shared, () => definitionFiles(render, types, definitions)),
    ...byVersion.flatMap(([name, own]) =>
      reuse(name, [shared, own], () => (own[0] ? versionFiles(render, types, own[0].definition, own) : [])),
    ),
  ]);
}
