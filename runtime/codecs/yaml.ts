// Load this module on first use: the `yaml` package is slow to import.
import { LineCounter } from 'yaml';
import { badRequest } from '../errors/status-error.js';
import type { Json } from '../values/json.js';
import { duplicateReporter } from './duplicates.js';
import { parseJson } from './json.js';
import { composeFirst, syntaxFaults, YamlFault } from './yaml-syntax.js';
import { toValue } from './yaml-values.js';

export { parseYamlDocuments, type Position, type YamlDocument, type YamlProblem } from './yaml-documents.js';
export { printYaml } from './yaml-printer.js';

/** Bounds the time and memory of one parse. It is about 70,000 lines, more than the largest CRDs have. */
const MAX_LEXEMES = 500_000;

const CONTROL_CHARACTER = /[^\t\n\r\x20-\x7e\x85\xa0-\ufffd]/;

/**
 * Parses the first document of untrusted text. Of duplicate keys the last wins. Unlike `parseJson`, it puts
 * whole sentences on `duplicates`, since Kubernetes names a line here: `line 7: key "a" already set in map`.
 */
export function parseYaml(text: string, duplicates?: string[]): Json {
  const json = parseIfJson(text);
  if (json !== undefined) return json;
  if (CONTROL_CHARACTER.test(text)) throw badRequest('yaml: control characters are not allowed');

  const lines = new LineCounter();
  const lineOf = (offset: number) => `line ${lines.linePos(offset).line}`;
  const reportDuplicate = duplicateReporter(duplicates);
  try {
    const tree = composeFirst(text, lines, MAX_LEXEMES);
    const [fault] = tree ? syntaxFaults(tree) : [];
    if (fault) throw badRequest(`yaml: ${lineOf(fault.offset)}: ${fault.message}`);
    return toValue(tree?.contents ?? null, ({ shown, valueOffset }) =>
      reportDuplicate(() => `${lineOf(valueOffset)}: key ${shown} already set in map`),
    );
  } catch (error) {
    throw error instanceof YamlFault ? badRequest(`yaml: ${error.message}`) : error;
  }
}

/** Most clients send JSON where YAML is asked for, and JSON is read far faster. */
function parseIfJson(text: string): Json | undefined {
  if (!/^\s*\{/.test(text)) return undefined;
  const duplicates: string[] = [];
  try {
    const value = parseJson(text, duplicates);
    return duplicates.length === 0 ? value : undefined;
  } catch {
    // It may still be YAML in flow style.
    return undefined;
  }
}
