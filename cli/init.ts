import { basename, delimiter, dirname, join, relative, resolve } from 'node:path';
import { initProject } from '../generator/init/init.js';
import { packageRoot, version } from '../server/running-copy.js';
import { shellPath } from './shell.js';

/** How a project depends on this copy: on its release, or on the checkout that it runs from. */
const dependency = (root: string): string =>
  basename(dirname(packageRoot)) === 'node_modules' ? `^${version}` : `file:${relative(root, packageRoot)}`;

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
