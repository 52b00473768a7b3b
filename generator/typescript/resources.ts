// Finds the interfaces that are versions of kinds.
import type { ts } from 'ts-morph';
import { SCHEMAS } from '../read/files.js';
import type { Compiler } from './compiler.js';
import type { Draft } from './draft.js';
import { partsOf } from './scalars.js';

export const RESOURCE_FIELDS = ['apiVersion', 'kind', 'metadata'];

export interface DeclaredVersion {
  readonly group: string;
  readonly version: string;
  readonly file: string;
  readonly node: ts.InterfaceDeclaration;
}

/** Whether a type extends `Resource`, by whatever way. */
export function isResource(compiler: Compiler, type: ts.Type): boolean {
  return partsOf(type).some(
    (part) =>
      RESOURCE_FIELDS.some((name) => part.getProperty(name)?.declarations?.some(compiler.isOwn)) ||
      part.getBaseTypes()?.some((base) => isResource(compiler, base)),
  );
}

/** The group and the version that a file's folders name, if it is where kinds belong. */
export function placeOf(file: string): { group: string; version: string } | undefined {
  const [, group, version, name, ...deeper] = file.split('/');
  return group && version && name && deeper.length === 0 ? { group, version } : undefined;
}

function isUsedIn(compiler: Compiler, node: ts.Node, name: ts.Identifier): boolean {
  if (compiler.ts.isIdentifier(node)) return node !== name && node.text === name.text;
  return node.forEachChild((child) => isUsedIn(compiler, child, name)) ?? false;
}

/** A generic interface is only a base for others, and so is one that is used but not exported. */
export function versionsIn(
  compiler: Compiler,
  draft: Draft,
  file: string,
  source: ts.SourceFile,
): DeclaredVersion[] {
  const { ts, checker } = compiler;
  const module = checker.getSymbolAtLocation(source);
  const exported = (module ? checker.getExportsOfModule(module) : []).map((symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
  );
  const place = placeOf(file);
  return source.statements.flatMap((node) => {
    const isAlias = ts.isTypeAliasDeclaration(node) && ts.isIntersectionTypeNode(node.type);
    if (
      !(ts.isInterfaceDeclaration(node) || (isAlias && ts.isTypeAliasDeclaration(node))) ||
      node.typeParameters
    )
      return [];
    const name = node.name.text;
    const refuse = (message: string, advice: string) =>
      draft.error(compiler.originOf(node), `${name} ${message}`, advice) ?? [];
    const type = checker.getTypeAtLocation(node.name);
    if (!isResource(compiler, type)) {
      const impostor = place && type.getBaseTypes()?.some((base) => base.aliasSymbol?.name === 'Resource');
      return impostor ? refuse('extends another Resource', 'Import Resource from kindsmith/schema.') : [];
    }
    if (!exported.some((symbol) => symbol.declarations?.includes(node)))
      return isUsedIn(compiler, source, node.name)
        ? []
        : refuse('is not exported', `Write "export interface ${name}".`);
    if (!ts.isInterfaceDeclaration(node))
      return refuse(
        'is a type alias, and a kind is an interface',
        `Write "export interface ${name} extends Resource".`,
      );
    if (!place)
      return refuse(
        'extends Resource outside a version folder',
        `Move it to ${SCHEMAS}/GROUP/VERSION/, such as ${SCHEMAS}/shop.example.com/v1/. A base for kinds may be anywhere if it is generic.`,
      );
    // An interface may be declared in several pieces.
    return type.getSymbol()?.declarations?.find(ts.isInterfaceDeclaration) === node
      ? [{ ...place, file, node }]
      : [];
  });
}
