// Turns a type into a schema, with every named type inlined.
import type { ts } from 'ts-morph';
import type { JsonObject } from '../../runtime/values/json.js';
import { annotate } from './annotate.js';
import { commentOf, reportLostTags, type Comment } from './comments.js';
import type { Compiler } from './compiler.js';
import type { Draft, Origin } from './draft.js';
import { KIND_TAGS } from './kind-tags.js';
import { isResource, RESOURCE_FIELDS } from './resources.js';
import { isScalar, ownNameOf, partsOf, scalarSchema } from './scalars.js';
import { isOrdinary } from './tag-names.js';
import { literalsIn, trace, type Trace, type Written } from './trace.js';
import { mergeVariants } from './unions.js';
import { adviceAgainst } from './unsupported.js';

const MAX_DEPTH = 64;
const MAX_NODES = 50_000;

/** A use of a type. */
interface Site {
  readonly written: readonly Written[];
  readonly origin: Origin;
  /** The field, for messages. */
  readonly name: string;
}

/** Reads the types of one kind. A type with an error gets an empty schema, so that the rest is still read. */
export class TypeReader {
  /** Every declaration that the schemas depend on. */
  readonly visited = new Set<ts.Node>();
  readonly #open: ts.Type[] = [];
  #nodes = 0;

  constructor(
    private readonly compiler: Compiler,
    private readonly draft: Draft,
    private readonly folder: string,
  ) {}

  /** The schema of a whole object: a kind, or the body of an action. */
  readDeclaration(node: ts.InterfaceDeclaration | ts.TypeAliasDeclaration): JsonObject {
    const site = {
      written: [{ node, scope: new Map() }],
      origin: this.compiler.originOf(node),
      name: node.name.text,
    };
    return this.#read(this.compiler.checker.getTypeAtLocation(node.name), site);
  }

  #read(type: ts.Type, site: Site): JsonObject {
    const { ts } = this.compiler;
    if (++this.#nodes === MAX_NODES)
      this.#refuse(site, `takes the schema past ${MAX_NODES} fields`, 'Share large types through @ref.');
    if (this.#nodes >= MAX_NODES) return {};
    const all = type.isUnion() ? type.types : [type];
    const members = all.filter(({ flags }) => !(flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined)));
    // A conditional or mapped type can hide from the syntax which interface it gives.
    const named = members.length === 1 ? (members[0]?.getSymbol()?.declarations ?? []) : [];
    const hidden = named.filter((node) => ts.isInterfaceDeclaration(node) && !this.compiler.isStandard(node));
    const traced = trace(this.compiler, [
      ...hidden.map((node) => ({ node, scope: new Map() })),
      ...site.written,
    ]);

    const schema = this.#shape(members.length > 0 ? members : [type], traced, site);
    if (all.some(({ flags }) => flags & ts.TypeFlags.Null)) schema.nullable = true;
    for (const { node, isBase } of traced.declarations) {
      const { prose, tags } = this.#commentOn(node);
      const own = isBase ? tags.filter(({ name }) => name !== 'deprecated') : tags;
      annotate(this.draft, schema, { prose: isBase ? '' : prose, tags: own }, this.folder);
    }
    return schema;
  }

  /** Leaves out the tags that are about a kind, where they may stand. */
  #commentOn(node: ts.Node): Comment {
    const { ts, checker } = this.compiler;
    if (!this.visited.has(node)) reportLostTags(this.compiler, this.draft, node);
    this.visited.add(node);
    const comment = commentOf(this.compiler, node);
    if (!ts.isInterfaceDeclaration(node) || !isResource(this.compiler, checker.getTypeAtLocation(node.name)))
      return comment;
    return { ...comment, tags: comment.tags.filter(({ name }) => !KIND_TAGS.has(name)) };
  }

  #shape(members: readonly ts.Type[], traced: Trace, site: Site): JsonObject {
    const { compiler } = this;
    const [first, second] = members;
    const isPlainObject = (type: ts.Type) =>
      !isScalar(compiler, type) && !compiler.checker.isArrayType(type) && !adviceAgainst(compiler, type);
    if (second && members.every(isPlainObject)) return this.#union(members, traced, site);
    for (const node of traced.alternatives) {
      const tag = this.#commentOn(node).tags.find(({ name }) => !isOrdinary(name) && name !== 'example');
      if (tag)
        this.#refuse(site, `is a union, into which @${tag.name} cannot carry`, 'Tag the union as a whole.');
    }
    const scalar = scalarSchema(compiler, members, () => literalsIn(compiler, site.written));
    if (scalar) return scalar;
    if (first && !second) return this.#container(first, traced, site);
    const culprit = members.find((type) => !isScalar(compiler, type) && adviceAgainst(compiler, type));
    if (culprit) return this.#container(culprit, traced, site);
    const advice = 'Give each its own optional field, or use Json from kindsmith/schema.';
    return this.#refuse(site, 'is a union of types that no one field can hold', advice);
  }

  #container(type: ts.Type, traced: Trace, site: Site): JsonObject {
    const { checker, ts } = this.compiler;
    const advice = adviceAgainst(this.compiler, type);
    // A name that does not resolve is reported in the compiler's words.
    if (type.flags & ts.TypeFlags.Any && type !== checker.getAnyType()) return {};
    const name = () => checker.typeToString(type);
    if (advice) return this.#refuse(site, `has the type ${name()}, which a schema cannot hold`, advice);
    const isList = checker.isArrayLikeType(type);
    if ((!isList && this.#open.includes(type)) || this.#open.length > MAX_DEPTH) {
      const instead =
        'Use Json from kindsmith/schema here, with @ref to a YAML definition if it must be checked.';
      // A generic type may expand without end, and in many directions.
      if (this.#open.length > MAX_DEPTH) this.#nodes = MAX_NODES;
      return this.#refuse(site, `has the recursive type ${name()}`, instead);
    }
    this.#open.push(type);
    const schema = isList ? this.#list(type, traced, site) : this.#object(type, traced, site);
    this.#open.pop();
    return schema;
  }

  #list(type: ts.Type, { member }: Trace, site: Site): JsonObject {
    const item = type.getNumberIndexType() ?? this.compiler.checker.getAnyType();
    return {
      type: 'array',
      items: this.#read(item, { ...site, written: member ? [member] : [] }),
      ...(ownNameOf(this.compiler, item) === 'Condition' && { 'x-kindsmith-conditions': true }),
    };
  }

  #object(type: ts.Type, traced: Trace, site: Site): JsonObject {
    const { ts, checker } = this.compiler;
    const schema: JsonObject = { type: 'object' };
    const resource = isResource(this.compiler, type);
    if (resource && this.#open.length > 1) schema['x-kubernetes-embedded-resource'] = true;
    for (const property of type.getProperties()) {
      if (!resource || !RESOURCE_FIELDS.includes(property.name))
        this.#property(schema, property, traced, site);
      else if (property.name === 'metadata' && !property.declarations?.some(this.compiler.isOwn))
        this.#property(schema, property, traced, site, true);
    }
    for (const { keyType, type: value, declaration } of checker.getIndexInfosOfType(type)) {
      if (!(keyType.flags & ts.TypeFlags.String))
        return this.#refuse(
          site,
          'has keys that are not plain strings',
          'Use Record<string, T>, and a @rule for the keys.',
        );
      const written = declaration ? { node: declaration.type, scope: traced.scope } : traced.member;
      const values = this.#read(value, { ...site, written: written ? [written] : [] });
      if (declaration) annotate(this.draft, values, this.#commentOn(declaration), this.folder);
      if (!schema.properties) schema.additionalProperties = values;
      else if (!values.type && values['x-kubernetes-preserve-unknown-fields'])
        schema['x-kubernetes-preserve-unknown-fields'] = true;
      else {
        const advice = 'Move the record into a field of its own, or make its values unknown.';
        return this.#refuse(site, 'has both named fields and an index signature', advice);
      }
    }
    return schema;
  }

  #property(holder: JsonObject, property: ts.Symbol, traced: Trace, parent: Site, implied = false): void {
    const { compiler, draft } = this;
    const { ts, checker } = compiler;
    const { name } = property;
    const type = checker.getTypeOfSymbol(property);
    // `field?: never` says that a field is absent.
    if (type.flags & ts.TypeFlags.Undefined) return;
    const declarations = (property.declarations ?? []).filter((node) => !compiler.isStandard(node));
    const authored = declarations.filter((node) => !compiler.isOwn(node));
    const origin = authored[0] ? compiler.originOf(authored[0]) : parent.origin;
    const nodes = declarations.flatMap((node) => (ts.isPropertySignature(node) && node.type) || []);
    const written: Written[] = nodes.map((node) => ({ node, scope: traced.scope }));
    if (written.length === 0 && traced.member) written.push(traced.member);
    if (String(property.escapedName).startsWith('__@'))
      return draft.error(origin, `${parent.name} has a symbol for a key`, 'Name the field with a string.');

    const schema = this.#read(type, { written, origin, name });
    for (const node of authored) annotate(draft, schema, this.#commentOn(node), this.folder);
    draft.set(draft.open(holder, 'properties'), name, schema, origin);
    const mayBeAbsent = type.isUnion() && type.types.some(({ flags }) => flags & ts.TypeFlags.Undefined);
    if (!implied && !mayBeAbsent && !(property.flags & ts.SymbolFlags.Optional))
      draft.append(holder, 'required', name, origin);
  }

  #union(members: readonly ts.Type[], traced: Trace, site: Site): JsonObject {
    const { compiler, draft } = this;
    const errors = draft.errors.length;
    const variants = members.map((type) => {
      const declarations = [...partsOf(type), type].flatMap(
        (part) => (part.aliasSymbol ?? part.getSymbol())?.declarations ?? [],
      );
      const own = trace(
        compiler,
        declarations.map((node) => ({ node, scope: traced.scope })),
      );
      const schema = this.#container(type, traced, site);
      for (const { node } of own.declarations)
        annotate(draft, schema, { ...this.#commentOn(node), prose: '' }, this.folder);
      return schema;
    });
    if (draft.errors.length > errors) return {};
    return mergeVariants(draft, variants, site, literalsIn(compiler, site.written));
  }

  #refuse({ origin, name }: Site, message: string, advice: string): JsonObject {
    this.draft.error(origin, `${name} ${message}`, advice);
    return {};
  }
}
