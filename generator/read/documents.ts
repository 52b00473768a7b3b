import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { parseYamlDocuments } from '../../runtime/codecs/yaml.js';
import { unwrap, type SourceDocument } from '../../runtime/model/documents.js';
import type { DocumentPath } from '../../runtime/model/problems.js';
import type { Diagnostic } from '../diagnostics.js';
import { decodeText } from '../../runtime/codecs/text.js';
import { unreadable } from './files.js';

export { isMeantAsCrd, type SourceDocument } from '../../runtime/model/documents.js';

const MAX_FILE_MIB = 32;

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
