import { metaDefinitions } from '../../runtime/meta/definitions.js';
import type { DocumentPath } from '../../runtime/model/problems.js';
import { getOwn, isObject, type Json, type JsonObject } from '../../runtime/values/json.js';
import { getPath } from '../../runtime/values/path.js';
import type { Diagnostic } from '../diagnostics.js';
import { isMeantAsCrd, positionOf, type SourceDocument } from './documents.js';
import { SCHEMA_EXTENSION, SCHEMAS } from './files.js';
import { findTarget, type SourceFiles, type Target } from './targets.js';

/** Where schemas stand in a CRD's `spec`. */
const SCHEMA_PLACES = [
  ['versions', '*', 'schema', 'openAPIV3Schema'],
  ['versions', '*', 'x-kindsmith-actions', '*', 'request'],
  ['versions', '*', 'x-kindsmith-actions', '*', 'response'],
  ['versions', '*', 'x-kindsmith-streams', '*', 'options'],
];

const PACKAGE = 'x-kindsmith-package';
const SECTIONS = ['definitions', '$defs'];

/** The keys of a document that are about the file, when the whole of it serves as a schema. */
const FILE_KEYS = [...SECTIONS, PACKAGE, '$schema', '$id'];

/** Stands for whatever a broken reference meant. It is no schema, so a kind that uses it gets no model. */
const BROKEN = '?';

type Change = (value: Json, path: DocumentPath) => Json;

/** A copy of a list or an object with `change` applied to each member. */
function mapMembers(value: Json, path: DocumentPath, change: Change): Json {
  if (Array.isArray(value)) return value.map((item, index) => change(item, [...path, index]));
  if (!isObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, member = null]) => [key, change(member, [...path, key])]),
  );
}

/** Applies `change` to the values at a path, in which `*` stands for every member. */
function mapAt(value: Json, [step, ...rest]: readonly string[], path: DocumentPath, change: Change): Json {
  if (step === undefined) return change(value, path);
  return mapMembers(value, path, (member, at) =>
    step === '*' || step === at.at(-1) ? mapAt(member, rest, at, change) : member,
  );
}

function nameOf({ document: { file, value }, path }: Target): string {
  const declared = getPath(value, [PACKAGE]);
  const fromPath = file
    .slice(SCHEMAS.length + 1)
    .replace(SCHEMA_EXTENSION, '')
    .replaceAll('/', '.');
  const inSection = SECTIONS.some((section) => section === path[0]);
  const kind = getPath(value, ['spec', 'names', 'kind']);
  // The CRDs of one file have the same paths, so their kinds tell them apart.
  const key = inSection
    ? path.slice(1)
    : isMeantAsCrd(value) && typeof kind === 'string'
      ? [kind, ...path]
      : path;
  return [typeof declared === 'string' && declared ? declared : fromPath, ...key]
    .join('.')
    .replace(/[^\w.-]/gu, '_');
}

/** Turns each `$ref` into the name of a definition, and gathers those definitions. */
export class References {
  readonly #targets = new Map<string, Target>();
  readonly #used = new Set<SourceDocument>();

  constructor(
    private readonly files: SourceFiles,
    private readonly diagnostics: Diagnostic[],
  ) {}

  /** Takes in the shared definitions that a document holds, whether or not anything uses them. */
  declare(document: SourceDocument): void {
    const declared = getPath(document.value, [PACKAGE]);
    if (declared !== undefined && (typeof declared !== 'string' || !declared)) {
      this.#error(document, [PACKAGE], `${PACKAGE} must be a name`, 'Write one such as "com.example.shop".');
    }
    for (const section of SECTIONS) {
      const members = getPath(document.value, [section]) ?? {};
      if (!isObject(members)) {
        this.#error(
          document,
          [section],
          `${section} must be a mapping`,
          'Write each name as a key, above its schema.',
        );
        continue;
      }
      for (const [key, value = null] of Object.entries(members))
        this.#define({ document, path: [section, key], value });
    }
  }

  /** A copy of a CRD with its references resolved. */
  resolveCrd(document: SourceDocument, crd: JsonObject): JsonObject {
    const resolve = (spec: Json, pattern: string[]) =>
      mapAt(spec, pattern, ['spec'], (schema, path) => this.#resolve(document, schema, path));
    return { ...crd, spec: SCHEMA_PLACES.reduce(resolve, crd.spec ?? null) };
  }

  /** Every definition declared or referred to, with its own references resolved. Call it last. */
  resolveDefinitions(): Record<string, Json> {
    const resolved = new Map<string, Json>([[BROKEN, null]]);
    // Resolving one may add others, which this loop then reaches.
    for (const [name, { document, path, value }] of this.#targets) {
      const isFile = path.length === 0 && isObject(value);
      const schema = isFile
        ? Object.fromEntries(Object.entries(value).filter(([key]) => !FILE_KEYS.includes(key)))
        : value;
      resolved.set(name, this.#resolve(document, schema, path));
    }
    return Object.fromEntries(resolved);
  }

  /** Where a definition is written. There is no such place for what a broken reference meant. */
  originOf(name: string): Target | undefined {
    return this.#targets.get(name);
  }

  holdsDefinitions(document: SourceDocument): boolean {
    return this.#used.has(document);
  }

  /** Looks only where a schema may stand, so that `$ref` is an ordinary key in values and among property names. */
  #resolve(document: SourceDocument, schema: Json, path: DocumentPath): Json {
    const resolve: Change = (child, at) => this.#resolve(document, child, at);
    return mapMembers(schema, path, (value, at) => {
      switch (at.at(-1)) {
        case '$ref':
          return typeof value === 'string' ? this.#nameFor(document, value, at) : value;
        case 'items':
        case 'additionalProperties':
        case 'not':
          return resolve(value, at);
        case 'properties':
        case 'allOf':
        case 'anyOf':
        case 'oneOf':
          return mapMembers(value, at, resolve);
        default:
          return value;
      }
    });
  }

  #nameFor(document: SourceDocument, ref: string, path: DocumentPath): string {
    const found = findTarget(ref, document, this.files);
    if (!found) return BROKEN;
    if ('name' in found) return found.name;
    if ('document' in found) return this.#define(found);
    this.#error(document, path, `cannot follow $ref "${ref}": ${found.reason}`, found.advice);
    return BROKEN;
  }

  #define(target: Target): string {
    const { document, path } = target;
    const name = nameOf(target);
    const holder = this.#targets.get(name) ?? target;
    this.#used.add(document);
    const isSame = holder.document === document && JSON.stringify(holder.path) === JSON.stringify(path);
    if (isSame && !getOwn(metaDefinitions, name)) {
      this.#targets.set(name, holder);
      return name;
    }
    const { file, line } = positionOf(holder.document, holder.path);
    const message = `the definition name ${name} is already taken by ${isSame ? 'kindsmith' : `${file}:${line}`}`;
    this.#error(document, path, message, `Rename it, or give the document another ${PACKAGE}.`);
    return BROKEN;
  }

  #error(document: SourceDocument, path: DocumentPath, message: string, advice: string): void {
    this.diagnostics.push({ severity: 'error', ...positionOf(document, path), message, advice });
  }
}
