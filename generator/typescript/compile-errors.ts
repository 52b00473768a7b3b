// The compiler's own complaints, as far as they bear on a schema. The rest of a file is left to `tsc`.
import type { ts } from 'ts-morph';
import type { Diagnostic } from '../diagnostics.js';
import type { Compiler } from './compiler.js';

const UNKNOWN_MODULE = 2307;

function report(
  compiler: Compiler,
  source: ts.SourceFile,
  problem: ts.Diagnostic,
  advice: string,
): Diagnostic {
  const { messageText, start = 0 } = problem;
  const message = typeof messageText === 'string' ? messageText : messageText.messageText;
  return { severity: 'error', ...compiler.originOf(source, start), message, advice };
}

export function syntaxErrors(compiler: Compiler, source: ts.SourceFile): Diagnostic[] {
  const advice = 'Mend the syntax here or just before. Inside a comment, write */ as *\\/.';
  // Later ones mostly follow from the first.
  const [first] = compiler.program.getSyntacticDiagnostics(source);
  return first ? [report(compiler, source, first, advice)] : [];
}

/** The top-level statements that some nodes are in, and all that those name, through imports too. */
function dependencies(compiler: Compiler, nodes: Iterable<ts.Node>): Set<ts.Node> {
  const { ts, checker } = compiler;
  const statements = new Set<ts.Node>();
  function add(node: ts.Node): void {
    const statement = ts.findAncestor(node, ({ parent }) => parent && ts.isSourceFile(parent));
    if (statement && !compiler.isOwn(node) && !compiler.isStandard(node)) statements.add(statement);
  }
  function visit(node: ts.Node): void {
    if (!ts.isIdentifier(node)) return node.forEachChild(visit);
    let symbol = checker.getSymbolAtLocation(node);
    for (const seen = new Set(); symbol && !seen.has(symbol);) {
      seen.add(symbol);
      symbol.declarations?.forEach(add);
      symbol = symbol.flags & ts.SymbolFlags.Alias ? checker.getImmediateAliasedSymbol(symbol) : undefined;
    }
  }
  for (const node of nodes) add(node);
  for (const statement of statements) if (!ts.isImportDeclaration(statement)) visit(statement);
  return statements;
}

export function typeErrors(compiler: Compiler, nodes: Iterable<ts.Node>): Diagnostic[] {
  const statements = dependencies(compiler, nodes);
  const sources = new Set([...statements].map((statement) => statement.getSourceFile()));
  return [...sources].flatMap((source) => {
    const broken = syntaxErrors(compiler, source);
    if (broken.length > 0) return broken;
    return compiler.program.getSemanticDiagnostics(source).flatMap((problem) => {
      const { start = 0, code } = problem;
      const statement = source.statements.find(({ end }) => start < end);
      if (!statement || !statements.has(statement)) return [];
      const advice =
        code === UNKNOWN_MODULE
          ? 'Give a path relative to this file, an installed package, or kindsmith/schema.'
          : 'Mend the type, or import it: Resource, Int32, Time and the like are in kindsmith/schema.';
      return report(compiler, source, problem, advice);
    });
  });
}
