// Reads YAML files for people: every document, every fault, and where each value stands.
import { isMap, isNode, isScalar, isSeq, LineCounter, type Document } from 'yaml';
import type { Json } from '../values/json.js';
import { composeAll, syntaxFaults, YamlFault } from './yaml-syntax.js';
import { keyOfNode, toValue } from './yaml-values.js';

/** Both count from 1. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

export interface YamlProblem extends Position {
  readonly message: string;
}

export interface YamlDocument {
  /** `null` if the document is empty, or too broken to have a value. */
  readonly value: Json;
  readonly problems: YamlProblem[];
  /** Where the key or item at a path is written, or else its nearest ancestor. */
  locate(path: readonly (string | number)[]): Position;
}

type PositionOf = (offset: number) => Position;

/** Reads YAML or JSON. Bad syntax and duplicate keys are reported as problems, never thrown. */
export function parseYamlDocuments(text: string): YamlDocument[] {
  const lines = new LineCounter();
  const positionOf: PositionOf = (offset) => {
    const { line, col } = lines.linePos(offset);
    return { line, column: col };
  };
  const documents: YamlDocument[] = [];
  try {
    for (const tree of composeAll(text, lines)) documents.push(readDocument(tree, positionOf));
  } catch (error) {
    if (!(error instanceof YamlFault)) throw error;
    const position = positionOf(error.offset);
    documents.push({
      value: null,
      problems: [{ ...position, message: error.message }],
      locate: () => position,
    });
  }
  return documents;
}

function readDocument(tree: Document.Parsed, positionOf: PositionOf): YamlDocument {
  const faults = syntaxFaults(tree);
  let value: Json = null;
  try {
    if (faults.length === 0) {
      value = toValue(tree.contents, ({ shown, throughMerge, keyOffset }) => {
        if (!throughMerge) faults.push({ message: `duplicate key ${shown}`, offset: keyOffset });
      });
    }
  } catch (error) {
    if (!(error instanceof YamlFault)) throw error;
    faults.push(error);
  }
  return {
    value,
    problems: faults.map(({ message, offset }) => ({ ...positionOf(offset), message })),
    locate: (path) => positionOf(offsetOf(tree, path)),
  };
}

function offsetOf(tree: Document.Parsed, path: readonly (string | number)[]): number {
  let node: unknown = tree.contents;
  let offset = (tree.contents ?? tree).range[0];
  for (const step of path) {
    const { key, value } = childOf(node, step) ?? {};
    if (!isNode(key) || !key.range) break;
    offset = key.range[0];
    node = value;
  }
  return offset;
}

/** An item of a list stands in for its own key. */
function childOf(node: unknown, step: string | number): { key: unknown; value: unknown } | undefined {
  if (isMap(node)) return node.items.findLast(({ key }) => isScalar(key) && keyOfNode(key) === String(step));
  const item = isSeq(node) ? node.items[Number(step)] : undefined;
  return { key: item, value: item };
}
