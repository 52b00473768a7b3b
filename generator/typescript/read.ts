// Reads the kinds that a project declares as TypeScript interfaces.
import { posix } from 'node:path';
import type { ts } from 'ts-morph';
import type { Diagnostic } from '../diagnostics.js';
import { readText, type SourceDocument } from '../read/documents.js';
import { syntaxErrors, typeErrors } from './compile-errors.js';
import { openCompiler, type Compiler } from './compiler.js';
import { Draft } from './draft.js';
import { readKind } from './kinds.js';
import { placeOf, versionsIn, type DeclaredVersion } from './resources.js';

/** Whether a file is worth loading the compiler for, as most that only help hooks are not. */
const mayHoldKind = ([file, text]: [string, string]) =>
  text.includes('kindsmith/schema') || (placeOf(file) !== undefined && /\bextends\b/.test(text));

/** A file such as `v1/widget.ts` whose `Widget` has a spec, and extends nothing. */
function forgottenBase([file, text]: [string, string]): Diagnostic[] {
  if (!placeOf(file) || !/\bspec\??:/.test(text)) return [];
  const stem = posix.basename(file, '.ts').replaceAll('-', '').toLowerCase();
  const plain = [...text.matchAll(/^export (?:interface|type) (\w+) (?:= )?\{/gm)];
  const found = plain.find(([, name]) => name?.toLowerCase() === stem);
  if (!found) return [];
  const line = text.slice(0, found.index).split('\n').length;
  const advice = `Write "export interface ${found[1]} extends Resource", with Resource from kindsmith/schema.`;
  return [{ severity: 'warning', file, line, message: `${found[1]} is not a kind`, advice }];
}

/** Versions are of one kind if they have one group and one name. */
function byKind(versions: readonly DeclaredVersion[]) {
  const kinds = new Map<string, [DeclaredVersion, ...DeclaredVersion[]]>();
  for (const version of versions) {
    const key = `${version.group}/${version.node.name.text}`;
    kinds.set(key, [version, ...(kinds.get(key) ?? [])]);
  }
  return [...kinds.values()];
}

/** Interfaces that may be meant as kinds, but extend something that does not resolve. */
function orphansIn({ ts, checker }: Compiler, source: ts.SourceFile): ts.Node[] {
  const isUnknown = (base: ts.Node) => checker.getTypeAtLocation(base).flags & ts.TypeFlags.Any;
  return source.statements
    .filter(ts.isInterfaceDeclaration)
    .filter(({ heritageClauses }) => heritageClauses?.some(({ types }) => types.some(isUnknown)));
}

/** A CRD for each kind. One with an error is left out. */
export function readTypeScript(
  root: string,
  files: readonly string[],
  diagnostics: Diagnostic[],
): SourceDocument[] {
  const texts = new Map<string, string>();
  for (const file of files) {
    const text = readText(root, file);
    if (typeof text === 'string') texts.set(file, text);
    else diagnostics.push(text);
  }
  diagnostics.push(...[...texts].filter(([, text]) => !/\bextends\b/.test(text)).flatMap(forgottenBase));
  if (![...texts].some(mayHoldKind)) return [];

  const compiler = openCompiler(root, texts);
  const search = new Draft();
  const versions = [...compiler.sources].flatMap(([file, source]) => {
    const broken = syntaxErrors(compiler, source);
    diagnostics.push(...broken);
    if (broken.length > 0) return [];
    if (placeOf(file)) diagnostics.push(...typeErrors(compiler, orphansIn(compiler, source)));
    return versionsIn(compiler, search, file, source);
  });
  diagnostics.push(...search.errors);

  const kinds = new Set(versions.map(({ node }) => node));
  return byKind(versions).flatMap((declared) => readKind(compiler, declared, kinds, diagnostics) ?? []);
}
