import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { parseYamlDocuments } from '../../runtime/codecs/yaml.js';
import { closest } from '../../runtime/errors/suggest.js';
import { CRD_TYPE } from '../../runtime/model/from-crd.js';
import type { DocumentPath } from '../../runtime/model/problems.js';
import { isObject, type Json, type JsonObject } from '../../runtime/values/json.js';
import type { Diagnostic } from '../diagnostics.js';
import { decodeText } from '../../runtime/codecs/text.js';
import { unreadable } from './files.js';

const MAX_FILE_MIB = 32;

/** One document of a source file, in whatever spelling. */
export interface SourceDocument {
  readonly file: string;
  readonly value: Json;
  /** For a kind in TypeScript, the file of each version. */
  readonly versionFiles?: readonly string[];
  /** Where a path leads, or as near to it as exists. In TypeScript that may be another file. */
  locate(path: DocumentPath): { file?: string; line: number; column: number };
}

export interface SourceFile {
  /** Those that parsed and are not empty. Each item of a list is one. */
  readonly documents: readonly SourceDocument[];
  /** Whether some of the file could not be read, which has been reported. */
  readonly damaged: boolean;
}

/** The file, line and column of a path, to begin a diagnostic. */
export function positionOf(document: SourceDocument, path: DocumentPath) {
  const { file = document.file, line, column } = document.locate(path);
  return { file, line, column };
}

/** Whether a document is a CRD, or so near to one that skipping it would hide a mistake. */
export function isMeantAsCrd(value: Json): value is JsonObject {
  if (!isObject(value)) return false;
  const { apiVersion, kind, spec } = value;
  if (typeof apiVersion === 'string' && apiVersion.split('/')[0] === 'apiextensions.k8s.io') return true;
  if (typeof kind === 'string') return closest(kind, [CRD_TYPE.kind]) !== undefined;
  return isObject(spec) && 'names' in spec && 'versions' in spec;
}

function unwrap(document: SourceDocument): SourceDocument[] {
  const { file, value } = document;
  if (value === null) return [];
  if (!isObject(value) || (value.kind !== 'List' && value.kind !== `${CRD_TYPE.kind}List`)) return [document];
  const items = value.items ?? [];
  if (!Array.isArray(items)) return [document];
  // The items of a typed list may leave out their type.
  const type = value.kind === 'List' ? {} : { apiVersion: value.apiVersion, kind: CRD_TYPE.kind };
  return items.flatMap((item, index) =>
    unwrap({
      file,
      value: isObject(item) ? { ...type, ...item } : item,
      locate: (path) => document.locate(['items', index, ...path]),
    }),
  );
}

export function readText(root: string, file: string): string | Diagnostic {
  try {
    if (statSync(join(root, file)).size > MAX_FILE_MIB * 2 ** 20) {
      return {
        severity: 'error',
        file,
        message: `the file is over ${MAX_FILE_MIB} MiB`,
        advice: 'Split it.',
      };
    }
    const decoded = decodeText(readFileSync(join(root, file)));
    if ('text' in decoded) return decoded.text;
    return {
      severity: 'error',
      file,
      line: decoded.line,
      message: decoded.fault,
      advice: 'Save the file as UTF-8.',
    };
  } catch (error) {
    return unreadable(file, error);
  }
}

/** Reads YAML, or JSON as the YAML that it also is. */
export function readSourceFile(root: string, file: string, diagnostics: Diagnostic[]): SourceFile {
  const text = readText(root, file);
  if (typeof text !== 'string') {
    diagnostics.push(text);
    return { documents: [], damaged: true };
  }
  const parsed = parseYamlDocuments(text);
  for (const { line, column, message } of parsed.flatMap(({ problems }) => problems)) {
    diagnostics.push({
      severity: 'error',
      file,
      line,
      column,
      message,
      advice: 'Mend the syntax here or just before.',
    });
  }
  const sound = parsed.filter(({ problems }) => problems.length === 0);
  const damaged = sound.length < parsed.length;
  const documents = sound.flatMap((each) =>
    unwrap({ file, value: each.value, locate: (path) => each.locate(path) }),
  );
  if (!damaged && documents.length === 0)
    diagnostics.push({ severity: 'note', file, message: 'skipped this file, which is empty' });
  return { documents, damaged };
}
