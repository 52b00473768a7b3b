import { readFileSync } from 'node:fs';
import { basename, delimiter, dirname, join, relative, resolve } from 'node:path';
import { initProject } from '../generator/init/init.js';
import { packageRoot, version } from '../server/running-copy.js';
import { shellPath } from './shell.js';

/** What the `package.json` in `folder` asks for as kindsmith. */
function askedFor(folder: string): unknown {
  try {
    const { dependencies, devDependencies } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    return dependencies?.kindsmith ?? devDependencies?.kindsmith;
  } catch {
    return undefined;
  }
}

/** How a project depends on this copy: on the checkout, tarball or git URL that it came from, or else on its release. */
function dependency(root: string): string {
  if (basename(dirname(packageRoot)) !== 'node_modules') return `file:${relative(root, packageRoot)}`;
  const installer = resolve(packageRoot, '../..');
  const source = askedFor(installer);
  if (typeof source !== 'string' || !/[:/]/.test(source)) return `^${version}`;
  return source.replace(/(?<=^file:).*/, (path) => relative(root, resolve(installer, path)));
}

/** What to type in `root` to run this copy again. */
function invocation(root: string): string {
  if (packageRoot === join(root, 'node_modules/kindsmith')) return 'npx kindsmith';
  // npm adds to the path only for as long as its own command runs.
  const path = process.env.npm_command ? [] : (process.env.PATH ?? '').split(delimiter);
  if (path.some((folder) => join(folder, 'kindsmith') === process.argv[1])) return 'kindsmith';
  return `node ${shellPath(join(packageRoot, 'dist/cli/main.js'), root)}`;
}

export function init(folder: string): void {
  const root = resolve(folder);
  const { created, kept } = initProject(root, dependency(root));
  for (const file of created) console.log(`Created ${file}`);
  for (const { file, advice } of kept) console.log(`Kept your ${file}${advice ? `; ${advice}` : ''}`);

  const kindsmith = invocation(root);
  const enter = root === process.cwd() ? '' : `  cd ${shellPath(root)}\n`;
  console.log(`
Next:

${enter}  ${kindsmith} generate
  ${kindsmith} serve

Then, in another terminal in that folder:

  export KUBECONFIG=.kindsmith/data/kubeconfig
  kubectl apply -f examples/widget.yaml
  kubectl get widgets

A kind can also be a TypeScript interface: see ${shellPath(join(packageRoot, 'docs/typescript.md'), root)}
`);
}
