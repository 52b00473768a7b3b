// Finds what the text of a `$ref` points to.
import { posix } from 'node:path';
import { didYouMean } from '../../runtime/errors/suggest.js';
import { metaDefinitions } from '../../runtime/meta/definitions.js';
import type { DocumentPath } from '../../runtime/model/problems.js';
import { getOwn, isObject, type Json } from '../../runtime/values/json.js';
import { isMeantAsCrd, type SourceDocument, type SourceFile } from './documents.js';

/** A value in a document. */
export interface Target {
  readonly document: SourceDocument;
  readonly path: DocumentPath;
  readonly value: Json;
}

interface Miss {
  readonly reason: string;
  readonly advice: string;
}

export interface SourceFiles {
  readonly names: readonly string[];
  /** By any path from the project's root that leads to the file. */
  get(path: string): SourceFile | undefined;
}

const EXAMPLE = 'Write a reference such as "common.yaml#/definitions/Money".';

function percentDecode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Goes as far along a pointer as the document allows. */
function follow(document: SourceDocument, pointer: readonly string[]): Target {
  const path: (string | number)[] = [];
  let { value } = document;
  for (const key of pointer) {
    const step = Array.isArray(value) && /^\d+$/.test(key) ? Number(key) : key;
    const next = isObject(value)
      ? getOwn(value, key)
      : Array.isArray(value) && typeof step === 'number'
        ? value[step]
        : undefined;
    if (next === undefined) break;
    path.push(step);
    value = next;
  }
  return { document, path, value };
}

function findMeta(pointer: readonly string[]): { name: string } | Miss {
  const names = new Map(
    Object.keys(metaDefinitions).map((name) => [name.slice(name.lastIndexOf('.') + 1), name]),
  );
  const [section, key = ''] = pointer;
  const name = section === 'definitions' && pointer.length === 2 ? names.get(key) : undefined;
  if (name) return { name };
  const advice =
    didYouMean(key, names.keys()) ??
    `Write kindsmith#/definitions/ and one of ${[...names.keys()].join(', ')}.`;
  return { reason: 'kindsmith has no such definition', advice };
}

function findIn(documents: readonly SourceDocument[], pointer: readonly string[]): Target | Miss {
  const attempts = documents.map((document) => follow(document, pointer));
  const [found, rival] = attempts.filter(({ path }) => path.length === pointer.length);
  if (rival)
    return { reason: 'several documents of the file match', advice: 'Point to something that only one has.' };
  if (found && pointer.length === 0 && isMeantAsCrd(found.value))
    return { reason: 'it is a CRD, not a schema', advice: EXAMPLE };
  if (found) return found;
  const depth = attempts.reduce((deepest, { path }) => Math.max(deepest, path.length), 0);
  const missing = pointer[depth];
  if (missing === undefined) return { reason: 'the file is empty', advice: EXAMPLE };
  const keys = attempts.flatMap(({ path, value }) =>
    path.length === depth && isObject(value) ? Object.keys(value) : [],
  );
  return {
    reason: `#/${pointer.slice(0, depth).join('/')} has no "${missing}"`,
    advice: didYouMean(missing, keys) ?? 'Define it, or mend the reference.',
  };
}

/** A target, the name of one of the runtime's definitions, or a miss. Nothing, if a damaged file may be the cause. */
export function findTarget(
  ref: string,
  from: SourceDocument,
  files: SourceFiles,
): Target | { name: string } | Miss | undefined {
  const hash = ref.includes('#') ? ref.indexOf('#') : ref.length;
  const [address, fragment] = [percentDecode(ref.slice(0, hash)), percentDecode(ref.slice(hash + 1))];
  if (/^([a-z][a-z\d+.-]*:|[/\\])/i.test(address)) {
    return {
      reason: 'it is a URL or an absolute path',
      advice: 'Copy the file into schemas/, and give a relative path.',
    };
  }
  if (!ref || (fragment && !fragment.startsWith('/')))
    return { reason: 'a pointer starts with "#/"', advice: EXAMPLE };
  const pointer = fragment
    .split('/')
    .slice(1)
    .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
  if (address === 'kindsmith') return findMeta(pointer);

  const folder = posix.dirname(from.file);
  const path = address ? posix.join(folder, address.replaceAll('\\', '/')) : from.file;
  const file = files.get(path);
  if (!file) {
    const relative = files.names.map((name) => posix.relative(folder, name));
    const namesake = relative.find((name) => posix.basename(name) === posix.basename(path));
    const advice = didYouMean(namesake ?? address, [...relative, 'kindsmith']);
    return {
      reason: `${path} is not a schema file in schemas/`,
      advice: advice ?? 'Give a path relative to this file.',
    };
  }
  const isOwn = !address && follow(from, pointer).path.length === pointer.length;
  const found = findIn(isOwn ? [from] : file.documents, pointer);
  return 'reason' in found && file.damaged ? undefined : found;
}
