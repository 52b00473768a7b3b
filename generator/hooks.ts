// Finds each kind's hooks file, and reads the names that it exports. Nothing in it is run.
import { readdirSync, type Dirent } from 'node:fs';
import { join, posix } from 'node:path';
import type { Node, Project, SourceFile } from 'ts-morph';
import { hookNamesOf, requiredHooksOf } from '../runtime/model/hook-names.js';
import { didYouMean } from '../runtime/errors/suggest.js';
import type { Diagnostic } from './diagnostics.js';
import { readText } from './read/documents.js';
import { SCHEMAS } from './read/files.js';
import type { SourceKind } from './read/project.js';
import { viewsOf } from './read/views.js';

const SUFFIX = '.hooks.ts';
/** Also fits what is meant as that, such as `.hook.ts` and `.hooks.js`. */
const LIKE_SUFFIX = /\.hooks?\.[cm]?[jt]s$/i;

export interface Hooks {
  /** Relative to the project. */
  readonly file: string;
  readonly names: readonly string[];
}

/** The files that a kind's hooks may sit beside. For one in TypeScript, the group's folder counts too. */
function homesOf({ file, versionFiles }: SourceKind): string[] {
  const inGroup = (each: string) => posix.join(each, '../..', posix.basename(each));
  return versionFiles?.flatMap((each) => [each, inGroup(each)]) ?? [file];
}

/** A folder that cannot be read was reported with the schemas. */
function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** Looks wherever schemas are, and in every plain folder, so that a stray file is not passed over in silence. */
function hooksFiles(root: string, kinds: readonly SourceKind[]): string[] {
  const folders = new Set([SCHEMAS, ...kinds.flatMap(homesOf).map(posix.dirname)]);
  const files: string[] = [];
  for (const folder of folders) {
    for (const entry of entriesOf(join(root, folder))) {
      if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
      if (entry.isDirectory()) folders.add(`${folder}/${entry.name}`);
      else if (LIKE_SUFFIX.test(entry.name)) files.push(`${folder}/${entry.name}`);
    }
  }
  return files.sort();
}

/** One beside a rightly named file is taken for its compiled form. */
function misnamed(files: readonly string[]): Diagnostic[] {
  return files.flatMap((file) => {
    const right = file.replace(LIKE_SUFFIX, SUFFIX);
    if (files.includes(right)) return [];
    const advice = `Rename it to ${posix.basename(right)}.`;
    return { severity: 'warning', file, message: 'hooks in a file of this name are not run', advice };
  });
}

/** `widget.hooks.ts` belongs to the kind in `widget.yaml`, or else to the Widget in any file beside it. */
function ownersOf(file: string, kinds: readonly SourceKind[]): SourceKind[] {
  const stem = file.slice(0, -SUFFIX.length);
  const byFile = kinds.filter((kind) => homesOf(kind).some((home) => home.replace(/\.\w+$/, '') === stem));
  const wanted = posix.basename(stem).replaceAll('-', '').toLowerCase();
  const byKind = kinds.filter(
    (kind) =>
      homesOf(kind).some((home) => posix.dirname(home) === posix.dirname(file)) &&
      kind.model.names.kind.replaceAll('-', '').toLowerCase() === wanted,
  );
  return byFile.length === 1 || byKind.length === 0 ? byFile : byKind;
}

/** `convert` has an entry for some versions, under their names. */
function strayConversions(declaration: Node, { model }: SourceKind, file: string): Diagnostic[] {
  const others = model.versions
    .map(({ name }) => name)
    .filter((name) => model.storedIn || name !== model.storageVersion);
  const entries = declaration
    .getType()
    .getProperties()
    .map((entry) => entry.getName());
  const place = { severity: 'error', file, line: declaration.getStartLineNumber() } as const;
  const advice = `Write "export const convert = { ${others[0] ?? 'v2'}: { toStored, fromStored } }", for any version${model.storedIn ? '' : ' but the stored one'}.`;
  if (declaration.getType().getCallSignatures().length > 0)
    return [{ ...place, message: 'convert is a function', advice }];
  return entries
    .filter((name) => !others.includes(name))
    .map((name) => ({
      ...place,
      message: `${model.names.kind} has no version ${name} to convert`,
      advice: didYouMean(name, others) ?? advice,
    }));
}

function exportedNames(
  source: SourceFile,
  kind: SourceKind,
  file: string,
  diagnostics: Diagnostic[],
): string[] {
  const known = hookNamesOf(kind.model);
  const names: string[] = [];
  for (const [name, declarations] of source.getExportedDeclarations()) {
    const [declaration] = declarations;
    if (declaration && /^(Interface|TypeAlias)Declaration$/.test(declaration.getKindName())) continue;
    if (known.includes(name)) {
      names.push(name);
      if (name === 'convert' && declaration) diagnostics.push(...strayConversions(declaration, kind, file));
      continue;
    }
    diagnostics.push({
      severity: 'error',
      file,
      line: declaration?.getSourceFile() === source ? declaration.getStartLineNumber() : undefined,
      message: `${name} is not a hook of ${kind.model.names.kind}`,
      advice:
        didYouMean(name, known) ?? `Export only hooks from this file, each by its name: ${known.join(', ')}.`,
    });
  }
  return names.sort();
}

function syntaxErrors(project: Project, source: SourceFile, file: string): Diagnostic[] {
  return project
    .getProgram()
    .getSyntacticDiagnostics(source)
    .map((problem) => {
      const text = problem.getMessageText();
      return {
        severity: 'error',
        file,
        line: problem.getLineNumber(),
        message: typeof text === 'string' ? text : text.getMessageText(),
      };
    });
}

function unowned(file: string, owners: readonly SourceKind[]): Diagnostic {
  const names = owners.map(({ model }) => `${model.names.kind.toLowerCase()}${SUFFIX}`);
  return owners.length === 0
    ? {
        severity: 'error',
        file,
        message: 'these hooks belong to no kind',
        advice: 'Name the file after a schema file or a kind in its folder.',
      }
    : {
        severity: 'error',
        file,
        message: 'these hooks could belong to several kinds',
        advice: `Name the file after one: ${names.join(', ')}.`,
      };
}

/** Hooks that a kind cannot be served without. */
export function missingHooks({ model, file, line }: SourceKind, hooks: Hooks | undefined): Diagnostic[] {
  const expected = hooks?.file ?? `${posix.dirname(file)}/${model.names.kind.toLowerCase()}${SUFFIX}`;
  return requiredHooksOf(model)
    .filter((name) => !hooks?.names.includes(name))
    .map((name) => ({
      severity: 'error',
      file,
      line,
      message: `${model.names.kind} needs the hook ${name}`,
      advice: `Export a function of that name from ${expected}.`,
    }));
}

/** A write through a view would not know its host's claims, and would release them. */
export function sharedClaims(
  hooked: ReadonlyMap<SourceKind, Hooks>,
  kinds: readonly SourceKind[],
): Diagnostic[] {
  const models = kinds.map(({ model }) => model);
  return [...hooked]
    .filter(
      ([{ model }, { names }]) =>
        names.includes('claims') && (model.storedIn || viewsOf(model, models).length > 0),
    )
    .map(([{ model }, { file }]) => ({
      severity: 'error',
      file,
      message: `${model.names.kind} shares its store, and so cannot have claims`,
      advice: 'Remove the hook, or the view.',
    }));
}

export async function readHooks(
  root: string,
  kinds: readonly SourceKind[],
  diagnostics: Diagnostic[],
): Promise<Map<SourceKind, Hooks>> {
  const found = new Map<SourceKind, Hooks>();
  const candidates = hooksFiles(root, kinds);
  diagnostics.push(...misnamed(candidates));
  const files = candidates.filter((file) => file.endsWith(SUFFIX));
  if (files.length === 0) return found;
  // A kind with an error is left out, and its hooks would seem to be strays.
  const allKindsRead = diagnostics.every(({ severity }) => severity !== 'error');
  const { Project } = await import('ts-morph');
  const project = new Project({
    skipLoadingLibFiles: true,
    compilerOptions: { types: [] },
  });
  const sources = files.flatMap((file) => {
    const text = readText(root, file);
    if (typeof text === 'string')
      return { file, source: project.createSourceFile(join(root, file), text, { overwrite: true }) };
    // A link that leads nowhere was reported with the schemas.
    if (!diagnostics.some((each) => each.file === file)) diagnostics.push(text);
    return [];
  });
  for (const { file, source } of sources) {
    const [owner, ...others] = ownersOf(file, kinds);
    if (!owner && !allKindsRead) continue;
    const earlier = owner && found.get(owner);
    if (!owner || others.length > 0) diagnostics.push(unowned(file, ownersOf(file, kinds)));
    else if (earlier)
      diagnostics.push({
        severity: 'error',
        file,
        message: `${owner.model.names.kind} already has hooks in ${earlier.file}`,
        advice: 'Keep them in one file.',
      });
    else found.set(owner, { file, names: exportedNames(source, owner, file, diagnostics) });
    diagnostics.push(...syntaxErrors(project, source, file));
  }
  return found;
}
