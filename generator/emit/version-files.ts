// The values of the templates that join a kind's versions. They go into the folder of its storage version.
import type { KindModel } from '../../runtime/model/model.js';
import { folderOf, hooksImport, type Unit } from './kind-files.js';
import { camelCase, distinctNames, importPath, kindFolder, typeName, versionFolder } from './layout.js';

const fileOf = (unit: Unit, model: KindModel, name: string) =>
  importPath(folderOf(unit), `${kindFolder(model, model.storageVersion)}/${name}`);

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
  const groups = unit.views.map(({ group }) => group);
  const viewOf = distinctNames(groups, (group) => `${camelCase(group || 'core')}View`);
  const wired = hooks?.names.filter((name) => name === 'convert' || name === 'defaults') ?? [];
  return {
    type: typeName(model.names.kind),
    others,
    aliases: names.map(aliasOf),
    views: unit.views.map((view) => ({ alias: viewOf(view.group), path: fileOf(unit, view, 'view.ts') })),
    viewAliases: groups.map(viewOf),
    converts: wired.includes('convert'),
    wired,
    hooks: hooksImport(unit, wired.length > 0),
  };
}

export function viewValues(unit: Unit, host: KindModel) {
  return {
    ...versionsValues(unit),
    version: unit.version.name,
    host: {
      type: typeName(host.names.kind),
      typesPath: importPath(folderOf(unit), `${versionFolder(host.group, host.storageVersion)}/types.ts`),
      versionsPath: fileOf(unit, host, 'versions.ts'),
    },
  };
}
