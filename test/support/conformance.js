import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { cli, run, succeed } from './commands.js';
import { startEtcd } from './etcd.js';
import { makeProject, repository } from './project.js';
import { serve } from './serve.js';

const runner = join(repository, 'test/conformance/run.mjs');
const differences = join(repository, 'docs/differences.md');

export const suiteNames = readdirSync(join(repository, 'test/conformance/suites'))
  .filter((file) => file.endsWith('.mjs'))
  .map((file) => file.slice(0, -'.mjs'.length));

export const usesKubectl = (suite) => suite.startsWith('kubectl-');

/** kubectl runs hundreds of times, for a moment each. Without a collector and threads it takes a quarter less CPU. */
const BRIEF_GO_PROGRAMS = { GOGC: 'off', GOMAXPROCS: '1' };

/**
 * Generates the kinds of some suites and serves them. `selection` is arguments of the runner: prefixes of
 * suites, and perhaps `--from FOLDER`. `play(args)` runs the runner against the server.
 */
export async function serveSuites(selection) {
  const project = makeProject();
  await succeed(process.execPath, [runner, '--schemas', project.path('schemas'), ...selection]);
  await succeed(process.execPath, [cli, 'generate'], { cwd: project.root });
  return serveProject(project);
}

/** Serves only the built-in kinds, so that the runner installs those of the suites as CRDs. */
export const serveBare = (flags) => serveProject(makeProject(), flags);

/** On lmdb, unless CONFORMANCE_ETCD names an etcd program. */
async function serveProject(project, flags = []) {
  const program = process.env.CONFORMANCE_ETCD;
  const etcd = program ? await startEtcd({ program }) : undefined;
  const storage = etcd ? ['--etcd-servers', etcd.urls.join()] : [];
  const server = await serve(project.root, { args: ['--kubernetes', ...storage, ...flags] });
  return {
    output: server.output,
    play: (args, env) =>
      run(
        process.execPath,
        [runner, '--kubeconfig', server.kubeconfigPath, '--except', differences, ...args],
        { env: { ...BRIEF_GO_PROGRAMS, ...env } },
      ),
    stop: () => server.stop().finally(etcd?.stop).finally(project.remove),
  };
}

/** The scenarios whose messages differ, as docs/differences.md explains. */
const OTHER_WORDING = ['WORDING resources-negotiation: malformed YAML is a bad request'];

/** All that a server may log: some scenarios break a webhook whose failure policy is Ignore, and on etcd it leads. */
const EXPECTED_ENTRIES =
  /^\S+ info (a webhook failed, and its failure policy admits the request .*|this replica now leads)\n/gm;

export async function playOn({ play, output }, args, env) {
  const { code, stdout, stderr } = await play(['--wording', ...args], env);
  expect(code, stdout + stderr).toBe(0);
  expect(OTHER_WORDING, stdout).toEqual(expect.arrayContaining(stdout.match(/^WORDING .*/gm) ?? []));
  expect(output.stderr.replace(EXPECTED_ENTRIES, '')).toBe('');
}
