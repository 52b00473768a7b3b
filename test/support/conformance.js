import { join } from 'node:path';
import { cli, run, succeed } from './commands.js';
import { makeProject, repository } from './project.js';
import { serve } from './serve.js';

const runner = join(repository, 'test/conformance/run.mjs');
const differences = join(repository, 'docs/differences.md');

/**
 * Generates the kinds of some suites and serves them. `selection` is arguments of the runner: prefixes of
 * suites, and perhaps `--from FOLDER`. `play(args)` runs the runner against the server.
 */
export async function serveSuites(selection) {
  const project = makeProject();
  await succeed(process.execPath, [runner, '--schemas', project.path('schemas'), ...selection]);
  await succeed(process.execPath, [cli, 'generate'], { cwd: project.root });
  const server = await serve(project.root, { args: ['--kubernetes'] });
  return {
    output: server.output,
    play: (args, env) =>
      run(
        process.execPath,
        [runner, '--kubeconfig', server.kubeconfigPath, '--except', differences, ...args],
        { env },
      ),
    stop: () => server.stop().finally(project.remove),
  };
}
