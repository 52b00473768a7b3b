import { createRequire } from 'node:module';
import { join } from 'node:path';
import { repository } from './project.js';

/** The parsed files that every project shares: the libraries' declarations and Kindsmith's source. */
const parsed = new Map();

/**
 * What the strictest `tsc` says of a project's own files. Kindsmith's source stands in for the package,
 * and is read only as far as they need.
 */
export async function typecheck(project) {
  const compilerOptions = {
    target: 'ES2023',
    module: 'NodeNext',
    strict: true,
    noUnusedLocals: true,
    noUncheckedIndexedAccess: true,
    verbatimModuleSyntax: true,
    skipLibCheck: true,
    noEmit: true,
    typeRoots: [join(repository, 'node_modules/@types')],
    types: ['node'],
    paths: {
      kindsmith: [join(repository, 'server/index.ts')],
      'kindsmith/client': [join(repository, 'runtime/client/index.ts')],
      'kindsmith/kubernetes/*': [join(repository, 'generated/*/client.ts')],
      'kindsmith/hooks': [join(repository, 'runtime/hooks/index.ts')],
      'kindsmith/schema': [join(repository, 'runtime/schema-types.ts')],
      'kindsmith/testing': [join(repository, 'server/testing/index.ts')],
      'kindsmith/testing/vitest': [join(repository, 'server/testing/vitest.ts')],
      'kindsmith/runtime/v1': [join(repository, 'runtime/v1.ts')],
    },
  };
  project.write({ 'package.json': '{ "type": "module" }' });
  const ts = createRequire(import.meta.url)('typescript');
  const { fileNames, options, errors } = ts.parseJsonConfigFileContent(
    { compilerOptions },
    ts.sys,
    project.root,
  );
  const host = ts.createCompilerHost(options);
  host.getCurrentDirectory = () => project.root;
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  const parse = host.getSourceFile;
  host.getSourceFile = (name, ...rest) => {
    if (name.startsWith(project.root)) return parse(name, ...rest);
    if (!parsed.has(name)) parsed.set(name, parse(name, ...rest));
    return parsed.get(name);
  };
  const program = ts.createProgram(fileNames, options, host);
  const found = fileNames.flatMap((name) => ts.getPreEmitDiagnostics(program, program.getSourceFile(name)));
  return ts.formatDiagnostics(ts.sortAndDeduplicateDiagnostics([...errors, ...found]), host);
}
