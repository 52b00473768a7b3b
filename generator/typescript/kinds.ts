// Joins the versions of a kind into the CRD that would say the same in YAML.
import { posix } from 'node:path';
import type { ts } from 'ts-morph';
import { didYouMean } from '../../runtime/errors/suggest.js';
import { CRD_TYPE } from '../../runtime/model/from-crd.js';
import { compareVersions } from '../../runtime/model/version-order.js';
import { deepEqual, isObject, type JsonObject } from '../../runtime/values/json.js';
import type { Diagnostic } from '../diagnostics.js';
import type { SourceDocument } from '../read/documents.js';
import { checkOnce } from './annotate.js';
import { commentOf, type Tag } from './comments.js';
import { typeErrors } from './compile-errors.js';
import type { Compiler } from './compiler.js';
import { Draft, objectAt } from './draft.js';
import { KIND_TAGS } from './kind-tags.js';
import { pluralOf } from './plural.js';
import type { DeclaredVersion } from './resources.js';
import { reporting, TagError } from './tag-values.js';
import { declarationsOf, trace } from './trace.js';
import { TypeReader } from './types.js';

interface Reading {
  readonly compiler: Compiler;
  readonly draft: Draft;
  readonly types: TypeReader;
  /** The interfaces of all kinds. */
  readonly kinds: ReadonlySet<ts.Node>;
}

function schemaNamed({ compiler, types }: Reading, name: string, from: ts.Node): JsonObject {
  const { ts, checker } = compiler;
  const inScope = checker.getSymbolsInScope(from, ts.SymbolFlags.Type | ts.SymbolFlags.Alias);
  const [node] = declarationsOf(
    compiler,
    inScope.find((symbol) => symbol.name === name),
  );
  if (node && (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)))
    return types.readDeclaration(node);
  const advice = didYouMean(
    name,
    inScope.map((symbol) => symbol.name),
  );
  throw new TagError(
    `names the type ${name}, which does not exist`,
    advice ?? 'Declare or import it in this file.',
  );
}

/** An interface's own tags, and those of its bases that it does not override. Another kind is no such base. */
function kindTags(
  compiler: Compiler,
  node: ts.InterfaceDeclaration,
  kinds: ReadonlySet<ts.Node>,
): readonly Tag[] {
  const pieces = declarationsOf(compiler, compiler.checker.getSymbolAtLocation(node.name));
  const { declarations } = trace(
    compiler,
    pieces.map((piece) => ({ node: piece, scope: new Map() })),
  );
  return declarations
    .filter((each) => each.node === node || !kinds.has(each.node))
    .map((each) => commentOf(compiler, each.node).tags)
    .reduce(
      (earlier, tags) => [...earlier.filter(({ name }) => !tags.some((tag) => tag.name === name)), ...tags],
      [],
    );
}

/** Gives a version's entry in `spec.versions`, and what its tags say of the kind as a whole. */
function readVersion(reading: Reading, { version: name, node }: DeclaredVersion) {
  const { compiler, draft, types } = reading;
  const schema = types.readDeclaration(node);
  const version: JsonObject = { name, served: true, schema: { openAPIV3Schema: schema } };
  const spec: JsonObject = {};
  const status = objectAt(schema, 'properties');
  if (status?.status)
    draft.set(draft.open(version, 'subresources'), 'status', {}, draft.originOf(status, 'status'));

  const tags = kindTags(compiler, node, reading.kinds);
  for (const tag of tags) {
    const known = KIND_TAGS.get(tag.name);
    if (!known) continue;
    reporting(draft, tag, () => {
      if (!known.repeats) checkOnce(tag, tags);
      known.apply({
        ...tag,
        draft,
        schema,
        key: known.key,
        holder: known.of === 'kind' ? spec : version,
        schemaNamed: (type) => schemaNamed(reading, type, node),
      });
    });
  }
  return { version, spec };
}

/** Adds what one version says of the kind to what others have said. */
function agree(draft: Draft, spec: JsonObject, more: JsonObject): void {
  for (const [key, value = null] of Object.entries(more)) {
    const [origin, earlier] = [draft.originOf(more, key), draft.originOf(spec, key)];
    if (!origin && isObject(value)) agree(draft, draft.open(spec, key), value);
    else if (!earlier) draft.set(spec, key, value, origin);
    else if (origin && !deepEqual(spec[key], value)) {
      const message = `this tag is about the whole kind, and disagrees with ${earlier.file}:${earlier.line}`;
      draft.error(origin, message, 'Make them the same, or keep only one.');
    }
  }
}

/** Nothing, if the kind has an error: further checks would trip over its gaps. */
export function readKind(
  compiler: Compiler,
  declared: readonly [DeclaredVersion, ...DeclaredVersion[]],
  kinds: ReadonlySet<ts.Node>,
  diagnostics: Diagnostic[],
): SourceDocument | undefined {
  const draft = new Draft();
  const [best = declared[0], ...others] = declared.toSorted((a, b) => compareVersions(a.version, b.version));
  const types = new TypeReader(compiler, draft, posix.dirname(best.file));
  const spec: JsonObject = { group: best.group, scope: 'Namespaced', names: { kind: best.node.name.text } };
  const versions = [best, ...others].map((each) => {
    const read = readVersion({ compiler, draft, types, kinds }, each);
    agree(draft, spec, read.spec);
    draft.append(spec, 'versions', read.version, compiler.originOf(each.node));
    return read.version;
  });
  const stored = versions.find(({ storage }) => storage) ?? versions.find(({ storage }) => storage !== false);
  for (const version of versions) {
    version.storage ??= version === stored;
    // Nothing is stored for a virtual kind, so its status is an ordinary field.
    if (spec['x-kindsmith-virtual']) delete objectAt(version, 'subresources')?.status;
    if (deepEqual(version.subresources, {})) delete version.subresources;
  }
  const errors = [...draft.errors, ...typeErrors(compiler, types.visited)];
  diagnostics.push(...errors);
  if (errors.length > 0) return undefined;

  const names = draft.open(spec, 'names');
  names.plural ??= pluralOf(String(names.kind));
  const value = {
    ...CRD_TYPE,
    metadata: { name: [names.plural, spec.group].filter(Boolean).join('.') },
    spec,
  };
  return {
    file: best.file,
    versionFiles: declared.map(({ file }) => file),
    value,
    locate: (path) => draft.locate(value, path) ?? compiler.originOf(best.node),
  };
}
