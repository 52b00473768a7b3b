// The package's exports and every type that they reach, read from the declarations in dist/.
// Nothing in the result names a file, so moving one changes nothing.
import { Node, Project, SyntaxKind, ts } from 'ts-morph';

const printer = ts.createPrinter({ removeComments: true });

/** The types of built-in kinds are Kubernetes' promise, and are only named. */
const isOurs = (node) => !/\/(node_modules|dist\/generated)\//.test(node.getSourceFile().getFilePath());

const isTopLevel = (node) => Node.isVariableDeclaration(node) || Node.isSourceFile(node.getParent());

/** Such a type is derived from a table, and is shown as the members that it comes to. */
const isDerived = (node) =>
  Node.isTypeAliasDeclaration(node) &&
  node.getTypeParameters().length === 0 &&
  Node.isMappedTypeNode(node.getTypeNode());

function membersOf(alias) {
  const members = alias.getType().getProperties();
  const lines = members.map((member) => {
    const type = member.getTypeAtLocation(alias);
    const variants = (type.isUnion() ? type.getUnionTypes() : [type]).filter((each) => !each.isUndefined());
    const texts = variants.map((each) => each.getText()).sort();
    const text = texts.join(' | ').replace('false | true', 'boolean');
    return `  ${member.getName()}${member.isOptional() ? '?' : ''}: ${text};\n`;
  });
  return `type ${alias.getName()} = {\n${lines.sort().join('')}};`;
}

function textOf(node) {
  if (isDerived(node)) return membersOf(node);
  const text = printer
    .printNode(ts.EmitHint.Unspecified, node.compilerNode, node.getSourceFile().compilerNode)
    .replace(/^(export )?(declare )?/, '')
    .replace(/import\(["']\.[^)]*\)\./g, '')
    .replace(/^ +(#private|private .*);\n/gm, '')
    .replace(/^( {4})+/gm, (indent) => indent.slice(indent.length / 2));
  return Node.isVariableDeclaration(node) ? `const ${text};` : text;
}

/** The declarations of this package that `node` names. */
function namedBy(node) {
  if (isDerived(node)) return [];
  return node.getDescendantsOfKind(SyntaxKind.Identifier).flatMap((identifier) => {
    const symbol = identifier.getSymbol();
    const declarations = (symbol?.getAliasedSymbol() ?? symbol)?.getDeclarations() ?? [];
    return declarations.filter((each) => isOurs(each) && isTopLevel(each));
  });
}

/** Each export as `[name, declaration]`. The members of a namespace have dotted names. */
function exportsOf(file, prefix = '') {
  return [...file.getExportedDeclarations()].flatMap(([name, nodes]) =>
    nodes.flatMap((node) =>
      Node.isSourceFile(node) ? exportsOf(node, `${name}.`) : [[prefix + name, node]],
    ),
  );
}

/** A member tagged as internal is left out of dist/, which breaks a declaration that names it. */
function checkCompiles(project) {
  const program = project.getProgram().compilerObject;
  const errors = program
    .getSourceFiles()
    .filter(({ fileName }) => !fileName.includes('/node_modules/'))
    .flatMap((file) => program.getSemanticDiagnostics(file));
  if (errors.length > 0) throw new Error(ts.formatDiagnostics(errors, ts.createCompilerHost({})));
}

const byName = (entries) =>
  entries
    .map(([name, node]) => [name, name === node.getName() ? textOf(node) : `// ${name}\n${textOf(node)}`])
    .sort((a, b) => (a.join(' ') < b.join(' ') ? -1 : 1))
    .map(([, text]) => text);

/**
 * `entries` maps each import path to its declaration file. Gives for each its `exported` declarations, and
 * those that it is the first to have `reached` and that no entry exports.
 */
export function declarationsOf(entries) {
  const project = new Project({
    compilerOptions: { strict: true, module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2023 },
  });
  const files = entries.map(([path, file]) => [path, project.addSourceFileAtPath(file)]);
  checkCompiles(project);
  const modules = files.map(([path, file]) => ({ path, exports: exportsOf(file) }));
  const shown = new Set(modules.flatMap(({ exports }) => exports.map(([, node]) => node)));
  return modules.map(({ path, exports }) => {
    const queue = exports.map(([, node]) => node);
    for (const node of queue) {
      for (const named of namedBy(node)) {
        if (!shown.has(named)) queue.push(named);
        shown.add(named);
      }
    }
    const reached = queue.slice(exports.length).map((node) => [node.getName(), node]);
    return { path, exported: byName(exports), reached: byName(reached) };
  });
}
