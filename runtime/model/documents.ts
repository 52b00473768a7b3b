import { closest } from '../errors/suggest.js';
import { isObject, type Json, type JsonObject } from '../values/json.js';
import { CRD_TYPE } from './from-crd.js';
import type { DocumentPath } from './problems.js';

/** One document of a source file, in whatever spelling. */
export interface SourceDocument {
  readonly file: string;
  readonly value: Json;
  /** For a kind in TypeScript, the file of each version. */
  readonly versionFiles?: readonly string[];
  /** Where a path leads, or as near to it as exists. In TypeScript that may be another file. */
  locate(path: DocumentPath): { file?: string; line: number; column: number };
}

/** Whether a document is a CRD, or so near to one that skipping it would hide a mistake. */
export function isMeantAsCrd(value: Json): value is JsonObject {
  if (!isObject(value)) return false;
  const { apiVersion, kind, spec } = value;
  if (typeof apiVersion === 'string' && apiVersion.split('/')[0] === 'apiextensions.k8s.io') return true;
  if (typeof kind === 'string') return closest(kind, [CRD_TYPE.kind]) !== undefined;
  return isObject(spec) && 'names' in spec && 'versions' in spec;
}

/** The items of a list, nothing for an empty document, or else the document itself. */
export function unwrap(document: SourceDocument): SourceDocument[] {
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
