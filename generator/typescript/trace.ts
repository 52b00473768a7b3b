// The checker forgets how a type was written: an alias of `string` is just `string`, and a union has no order.
// This follows the syntax beside it, to find the declarations whose comments apply.
import type { ts } from 'ts-morph';
import type { Compiler } from './compiler.js';

/** A type as written, with what the type parameters in it stand for. */
export interface Written {
  readonly node: ts.Node;
  readonly scope: Scope;
}

type Scope = ReadonlyMap<ts.Node, Written>;

export interface Trace {
  /** Those whose tags apply. A later one overrides an earlier one, and a base gives no description. */
  readonly declarations: { node: ts.Node; isBase: boolean }[];
  /** Those of the members of a union. */
  readonly alternatives: ts.Node[];
  /** For the types of the properties. */
  readonly scope: Map<ts.Node, Written>;
  /** The items of a list, or the values of a record. */
  member?: Written;
}

type Role = 'own' | 'base' | 'alternative' | 'source';

/** The standard types that leave all that is said of their argument true. */
const TRANSPARENT = ['Readonly', 'Required', 'NonNullable', 'Exclude', 'Extract'];
const COLLECTIONS = ['Array', 'ReadonlyArray', 'Record'];
const MAX_DEPTH = 50;

/** The declarations of what a name stands for, through any imports. */
export function declarationsOf({ ts, checker }: Compiler, symbol: ts.Symbol | undefined): ts.Declaration[] {
  const target = symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  return target?.declarations ?? [];
}

function referenceIn({ ts }: Compiler, node: ts.Node) {
  if (ts.isTypeReferenceNode(node)) return { name: node.typeName, args: node.typeArguments };
  if (ts.isExpressionWithTypeArguments(node)) return { name: node.expression, args: node.typeArguments };
  if (ts.isImportTypeNode(node) && node.qualifier) return { name: node.qualifier, args: node.typeArguments };
}

/** `start` is a type, or the declaration of one. */
export function trace(compiler: Compiler, starts: readonly Written[]): Trace {
  const { ts, checker } = compiler;
  const found: Trace = { declarations: [], alternatives: [], scope: new Map() };
  const open = new Set<ts.Node>();

  function record(node: ts.Node, role: Role): void {
    if (role === 'alternative') found.alternatives.push(node);
    else if (role !== 'source' && !found.declarations.some((each) => each.node === node))
      found.declarations.push({ node, isBase: role === 'base' });
  }

  function enter(node: ts.Node, args: readonly Written[], role: Role): void {
    if (compiler.isOwn(node) || open.has(node) || open.size > MAX_DEPTH) return;
    if (ts.isEnumDeclaration(node)) return record(node, role);
    if (!ts.isInterfaceDeclaration(node) && !ts.isTypeAliasDeclaration(node)) return;
    if (compiler.isStandard(node)) {
      if (COLLECTIONS.includes(node.name.text)) found.member = args.at(-1);
      else if (args[0]) follow(args[0], TRANSPARENT.includes(node.name.text) ? role : 'source');
      return;
    }
    const scope = new Map<ts.Node, Written>();
    node.typeParameters?.forEach((parameter, index) => {
      const bound = args[index] ?? (parameter.default && { node: parameter.default, scope: new Map(scope) });
      if (bound) scope.set(parameter, bound);
    });
    open.add(node);
    if (ts.isTypeAliasDeclaration(node)) follow({ node: node.type, scope }, role);
    else {
      for (const [parameter, bound] of scope) found.scope.set(parameter, bound);
      for (const base of node.heritageClauses?.flatMap(({ types }) => types) ?? [])
        follow({ node: base, scope }, role === 'own' ? 'base' : role);
    }
    open.delete(node);
    record(node, role);
  }

  /** `Widget['spec']` is that field, tags and all. */
  function index({ objectType, indexType }: ts.IndexedAccessTypeNode, scope: Scope, role: Role): void {
    const holder = trace(compiler, [{ node: objectType, scope }]);
    const key = checker.getTypeFromTypeNode(indexType);
    const property = key.isStringLiteral() && checker.getTypeFromTypeNode(objectType).getProperty(key.value);
    const [field] = (property && property.declarations) || [];
    if (field && ts.isPropertySignature(field) && field.type && !open.has(field)) {
      open.add(field);
      follow({ node: field.type, scope: holder.scope }, role);
      open.delete(field);
      record(field, role === 'own' ? 'base' : role);
    } else if (holder.member) follow(holder.member, role);
  }

  function follow({ node, scope }: Written, role: Role): void {
    const at = (inner: ts.Node) => ({ node: inner, scope });
    const reference = referenceIn(compiler, node);
    if (reference) {
      for (const declaration of declarationsOf(compiler, checker.getSymbolAtLocation(reference.name))) {
        const bound = scope.get(declaration);
        if (bound) follow(bound, role);
        else enter(declaration, reference.args?.map(at) ?? [], role);
      }
    } else if (ts.isUnionTypeNode(node)) {
      const members = node.types.filter((member) => !/^(null|undefined)$/.test(member.getText()));
      for (const member of members) follow(at(member), members.length > 1 ? 'alternative' : role);
    } else if (ts.isIntersectionTypeNode(node)) {
      for (const member of node.types) follow(at(member), role === 'own' ? 'base' : role);
    } else if (ts.isParenthesizedTypeNode(node)) follow(at(node.type), role);
    else if (ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.ReadonlyKeyword)
      follow(at(node.type), role);
    else if (ts.isArrayTypeNode(node)) found.member = at(node.elementType);
    else if (ts.isIndexedAccessTypeNode(node)) index(node, scope, role);
    else if (ts.isTypeLiteralNode(node) || ts.isMappedTypeNode(node)) {
      for (const [parameter, bound] of scope) found.scope.set(parameter, bound);
      if (ts.isMappedTypeNode(node) && node.type) found.member = at(node.type);
    } else enter(node, [], role);
  }

  for (const start of starts) follow(start, 'own');
  return found;
}

/** The literals in a type and in all that it names, in the order of their writing. */
export function literalsIn(compiler: Compiler, starts: readonly Written[]): string[] {
  const { ts, checker } = compiler;
  const literals: string[] = [];
  const seen = new Set<ts.Node>();

  function visit(node: ts.Node, scope: Scope): void {
    if (seen.has(node) || compiler.isStandard(node)) return;
    seen.add(node);
    if (ts.isEnumMember(node)) literals.push(String(checker.getConstantValue(node)));
    else if (ts.isPrefixUnaryExpression(node)) literals.push(node.getText());
    else if (ts.isLiteralExpression(node)) literals.push(node.text);
    else if (ts.isIdentifier(node)) {
      literals.push(...(ts.isPropertySignature(node.parent) ? [node.text] : []));
      for (const declaration of declarationsOf(compiler, checker.getSymbolAtLocation(node))) {
        const bound = scope.get(declaration) ?? { node: declaration, scope };
        if (!ts.isSourceFile(bound.node)) visit(bound.node, bound.scope);
      }
    } else if (ts.isQualifiedName(node)) visit(node.right, scope);
    else node.forEachChild((child) => visit(child, scope));
  }

  for (const { node, scope } of starts) visit(node, scope);
  return literals;
}
