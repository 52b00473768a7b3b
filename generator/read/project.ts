import { existsSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { checkDefinitions } from '../../runtime/model/definitions.js';
import { buildModel } from '../../runtime/model/from-crd.js';
import type { KindModel } from '../../runtime/model/model.js';
import type { DocumentPath, Problem } from '../../runtime/model/problems.js';
import type { Definitions, Schema } from '../../runtime/schema/schema.js';
import type { Json } from '../../runtime/values/json.js';
import { getPath } from '../../runtime/values/path.js';
import type { Diagnostic } from '../diagnostics.js';
import { readTypeScript } from '../typescript/read.js';
import { findConflicts, type DocumentedKind } from './conflicts.js';
import { isMeantAsCrd, positionOf, readSourceFile, type SourceDocument } from './documents.js';
import { findSchemaFiles, SCHEMAS, TYPESCRIPT_SOURCE } from './files.js';
import { References } from './references.js';
import type { SourceFiles } from './targets.js';
import { checkViews } from './views.js';

export interface SourceKind {
  readonly model: KindModel;
  /** Relative to the project, with forward slashes. */
  readonly file: string;
  readonly line: number;
  /** The CRD that the model was made from. */
  readonly source: Json;
  /** For a kind in TypeScript, the file of each version. */
  readonly versionFiles?: readonly string[];
}

/** A place in a kind's CRD, or else in one of the definitions that it uses. */
export interface Origin {
  readonly model: KindModel;
  readonly definition?: string;
  readonly path: DocumentPath;
}

export interface Project {
  /** By group, then by kind. One with an error is left out. */
  readonly kinds: SourceKind[];
  readonly definitions: ReadonlyMap<string, { schema: Schema; file: string }>;
  /** By file, then by line. */
  readonly diagnostics: Diagnostic[];
  /** Where something is written, or as near to it as exists. */
  locate(origin: Origin): { file: string; line: number } | undefined;
}

const NO_SCHEMAS: Diagnostic = {
  severity: 'error',
  file: SCHEMAS,
  message: 'there is no such folder',
  advice: 'Run "kindsmith init" to start a project here, or change to the folder of one.',
};

const compareText = (a: string, b: string) => (a < b ? -1 : a > b ? 1 : 0);

function readFiles(root: string, diagnostics: Diagnostic[]): SourceFiles & { documents: SourceDocument[] } {
  const all = findSchemaFiles(root, diagnostics);
  const typescript = [...all.values()].filter((file) => TYPESCRIPT_SOURCE.test(file));
  const found = new Map([...all].filter(([, file]) => !TYPESCRIPT_SOURCE.test(file)));
  const byRealPath = new Map(
    [...found].map(([real, file]) => [real, readSourceFile(root, file, diagnostics)]),
  );
  const byName = new Map([...found].map(([real, file]) => [file, byRealPath.get(real)]));
  const byLink = (path: string) => (existsSync(path) ? byRealPath.get(realpathSync.native(path)) : undefined);
  return {
    names: [...found.values()],
    get: (path) => byName.get(path) ?? byLink(join(root, path)),
    documents: [
      ...[...byRealPath.values()].flatMap(({ documents }) => documents),
      ...readTypeScript(root, typescript, diagnostics),
    ],
  };
}

/** The end of a path, which is enough beside a line number: `size.minimum`, `spec.names.shortNames[0]`. */
export function describePath(path: DocumentPath): string {
  const start = Math.max(path.lastIndexOf('properties', -2) + 1, path.indexOf('openAPIV3Schema'), 0);
  const steps = path.slice(start).map((step) => (typeof step === 'number' ? `[${step}]` : `.${step}`));
  return steps.join('').replace(/^\./, '');
}

/** `document` is that of the kind that has the problem, which may lie in one of its definitions. */
function diagnose(problem: Problem, references: References, document?: SourceDocument): Diagnostic[] {
  const { severity, definition, error, brief, advice } = problem;
  const origin =
    definition === undefined ? document && { document, path: [] } : references.originOf(definition);
  if (!origin) return [];
  const path = [...origin.path, ...problem.path];
  const [summary, ...excerpt] = brief?.split('\n') ?? [error.message];
  const message = [describePath(path), summary].filter(Boolean).join(': ');
  return [
    {
      severity,
      ...positionOf(origin.document, path),
      message,
      ...(excerpt.length > 0 && { excerpt }),
      advice,
    },
  ];
}

function skipped(document: SourceDocument): Diagnostic {
  const kind = getPath(document.value, ['kind']);
  const subject = typeof kind === 'string' ? `this ${kind}` : 'this document';
  return {
    severity: 'note',
    ...positionOf(document, []),
    message: `skipped ${subject}, which is not a CustomResourceDefinition`,
  };
}

function sourceKinds(kinds: readonly DocumentedKind[]): SourceKind[] {
  return kinds
    .map(({ model, document }) => ({
      model,
      file: document.file,
      line: document.locate([]).line,
      source: document.value,
      versionFiles: document.versionFiles,
    }))
    .sort(
      ({ model: a }, { model: b }) =>
        compareText(a.group, b.group) || compareText(a.names.kind, b.names.kind),
    );
}

function sourceDefinitions(definitions: Definitions, references: References): Project['definitions'] {
  const entries = Object.entries(definitions).flatMap(([name, schema]) => {
    const origin = references.originOf(name);
    return origin ? [[name, { schema, file: origin.document.file }] as const] : [];
  });
  return new Map(entries.sort(([a], [b]) => compareText(a, b)));
}

/** Every kind that uses a definition finds its faults anew. */
export function onceInOrder(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const unique = new Map(
    diagnostics.map((each) => [
      JSON.stringify([each.file, each.line, each.column, each.message, each.advice]),
      each,
    ]),
  );
  return [...unique.values()].sort(
    (a, b) =>
      compareText(a.file, b.file) || (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0),
  );
}

/** Reads the schema files under `root/schemas`. Whatever is wrong with them is a diagnostic, not thrown. */
export function readProject(root: string): Project {
  const folder = join(root, SCHEMAS);
  if (!existsSync(folder) || !statSync(folder).isDirectory()) {
    return { kinds: [], definitions: new Map(), diagnostics: [NO_SCHEMAS], locate: () => undefined };
  }
  const diagnostics: Diagnostic[] = [];
  const files = readFiles(root, diagnostics);
  const references = new References(files, diagnostics);
  for (const document of files.documents) references.declare(document);
  const crds = files.documents.flatMap((document) =>
    isMeantAsCrd(document.value) ? [{ document, crd: references.resolveCrd(document, document.value) }] : [],
  );
  const unchecked = references.resolveDefinitions();

  const shared = checkDefinitions(unchecked);
  const built = crds.map(({ document, crd }) => ({ document, ...buildModel(crd, unchecked) }));
  const kinds = built.flatMap(({ model, document }) => (model ? [{ model, document }] : []));
  const unused = files.documents.filter(
    (each) => !isMeantAsCrd(each.value) && !references.holdsDefinitions(each),
  );
  return {
    kinds: sourceKinds(kinds),
    definitions: sourceDefinitions(shared.definitions, references),
    diagnostics: onceInOrder([
      ...diagnostics,
      ...shared.problems.flatMap((problem) => diagnose(problem, references)),
      ...built.flatMap(({ problems, document }) =>
        problems.flatMap((problem) => diagnose(problem, references, document)),
      ),
      ...findConflicts(kinds),
      // A kind with an error is left out, and would seem to be missing.
      ...(kinds.length === built.length ? checkViews(kinds) : []),
      ...unused.map(skipped),
    ]),
    locate({ model, definition, path }) {
      const document = kinds.find((kind) => kind.model === model)?.document;
      const origin = definition ? references.originOf(definition) : document && { document, path: [] };
      return origin && positionOf(origin.document, [...origin.path, ...path]);
    },
  };
}
