import { join } from 'node:path';
import { run } from './commands.js';
import { repository } from './project.js';

/** What the strictest `tsc` says of a project, with kindsmith's source standing in for the package. */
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
      'kindsmith/runtime/v1': [join(repository, 'runtime/v1.ts')],
    },
  };
  project.write({
    'package.json': '{ "type": "module" }',
    'tsconfig.json': JSON.stringify({ compilerOptions }),
  });
  const tsc = join(repository, 'node_modules/typescript/bin/tsc');
  return (await run(process.execPath, [tsc], { cwd: project.root })).stdout;
}
