// Opens a project's TypeScript files for reading. Nothing in them is run.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { ts } from 'ts-morph';
import type { Origin } from './draft.js';

export interface Compiler {
  readonly ts: typeof ts;
  readonly program: ts.Program;
  readonly checker: ts.TypeChecker;
  /** The files that were given, by their names in the project. */
  readonly sources: ReadonlyMap<string, ts.SourceFile>;
  /** Whether a node is in `kindsmith/schema`. */
  isOwn(node: ts.Node): boolean;
  /** Whether a node is in TypeScript's library. */
  isStandard(node: ts.Node): boolean;
  originOf(node: ts.Node, position?: number): Origin;
}

/** Where `kindsmith/schema` is when this runs from source, from a checkout's build and from the package. */
const OWN_TYPES = [
  '../../runtime/schema-types.ts',
  '../../../runtime/schema-types.ts',
  '../../runtime/schema-types.d.ts',
];

function findOwnTypes(): string {
  const found = OWN_TYPES.map((path) => fileURLToPath(new URL(path, import.meta.url))).find(existsSync);
  if (!found) throw new Error('this copy of kindsmith lacks the types of kindsmith/schema');
  return found;
}

export function openCompiler(root: string, texts: ReadonlyMap<string, string>): Compiler {
  // `require` is untyped. It keeps the package from loading for projects that do not need it.
  const { Project, ts } = createRequire(import.meta.url)('ts-morph') as typeof import('ts-morph');
  const ownTypes = findOwnTypes();
  const project = new Project({
    compilerOptions: {
      strict: true,
      noEmit: true,
      target: ts.ScriptTarget.ES2023,
      module: ts.ModuleKind.ESNext,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
      allowImportingTsExtensions: true,
      // The later libraries are slow to load, and add no type that JSON can hold.
      lib: ['lib.es5.d.ts', 'lib.es2015.collection.d.ts'],
      types: [],
      paths: { 'kindsmith/schema': [ownTypes] },
    },
  });
  const own = project.addSourceFileAtPath(ownTypes);
  const created = [...texts].map(
    ([file, text]) =>
      [file, project.createSourceFile(join(resolve(root), file), text, { overwrite: true })] as const,
  );
  const program = project.getProgram().compilerObject;
  return {
    ts,
    program,
    checker: program.getTypeChecker(),
    sources: new Map(created.map(([file, source]) => [file, source.compilerNode])),
    isOwn: (node) => node.getSourceFile().fileName === own.getFilePath(),
    isStandard: (node) => program.isSourceFileDefaultLibrary(node.getSourceFile()),
    originOf(node, position = node.getStart()) {
      const source = node.getSourceFile();
      const { line, character } = source.getLineAndCharacterOfPosition(position);
      const file = relative(root, source.fileName).replaceAll(sep, '/');
      return { file, line: line + 1, column: character + 1 };
    },
  };
}
