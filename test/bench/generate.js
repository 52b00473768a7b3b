// Times `kindsmith generate` against `tsc`, and against itself on ten times as many kinds.
// Exits with 1 if a ratio is over its bound. With --cpu it counts CPU time, which a busy machine disturbs less.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { stringify } from 'yaml';
import { cli } from '../support/commands.js';
import { shared } from '../support/needs.js';
import { makeProject, repository } from '../support/project.js';
import { crd, object } from '../support/schemas.js';

const { values: options } = parseArgs({
  options: { cpu: { type: 'boolean', default: false }, runs: { type: 'string', default: '3' } },
});
const tsc = join(repository, 'node_modules/typescript/bin/tsc');

/** The seconds that a Node program takes, with its child processes. */
function time(cwd, ...args) {
  const script = ['-c', 'TIMEFORMAT="%R %U %S"; time "$@"', 'bash', process.execPath, ...args];
  const { status, stdout, stderr } = spawnSync('bash', script, { cwd, encoding: 'utf8' });
  if (status !== 0) throw new Error(`${args.join(' ')} failed:\n${stdout}${stderr}`);
  const [real, user, system] = stderr.trim().split('\n').at(-1).replaceAll(',', '.').split(' ').map(Number);
  return options.cpu ? user + system : real;
}

const best = (measure) => Math.min(...Array.from({ length: Number(options.runs) }, measure));

function fromNothing(project) {
  for (const folder of ['generated', '.kindsmith'])
    rmSync(project.path(folder), { recursive: true, force: true });
  return time(project.root, cli, 'generate');
}

function corpusProject() {
  const compilerOptions = {
    target: 'ES2023',
    module: 'NodeNext',
    strict: true,
    skipLibCheck: true,
    noEmit: true,
  };
  const project = makeProject({
    'package.json': '{ "type": "module" }',
    'tsconfig.json': JSON.stringify({ compilerOptions, include: ['generated'] }),
  });
  for (const name of ['cert-manager', 'gateway-api']) {
    cpSync(join(shared, 'corpus', name, 'crds'), project.path('schemas', name), { recursive: true });
  }
  // `tsc` reads kindsmith's declarations, as it does in a user's project.
  mkdirSync(project.path('node_modules'));
  symlinkSync(repository, project.path('node_modules/kindsmith'));
  return project;
}

/** The kinds share one group version, where anything quadratic shows most, and every tenth has hooks. */
function projectOfKinds(count) {
  const part = object({ name: { type: 'string' }, count: { type: 'integer' } }, { required: ['name'] });
  const files = {};
  for (let index = 0; index < count; index++) {
    const fields = Array.from({ length: 20 }, (_, field) => [
      `field${field}`,
      { type: 'string', maxLength: 64, description: `Field ${field} of kind ${index}.` },
    ]);
    const spec = object(
      { ...Object.fromEntries(fields), parts: { type: 'array', maxItems: 10, items: part } },
      { 'x-kubernetes-validations': [{ rule: 'self.field0 != self.field1' }] },
    );
    const v1 = {
      properties: { spec, status: object({ phase: { type: 'string' } }) },
      subresources: { status: {} },
    };
    files[`schemas/kind${index}.yaml`] = stringify(crd(`Kind${index}`, { v1 }));
    if (index % 10 === 0) files[`schemas/kind${index}.hooks.ts`] = 'export const validate = () => [];\n';
  }
  return makeProject(files);
}

function row(name, seconds, againstName, against, bound) {
  const ratio = seconds / against;
  if (ratio > bound) process.exitCode = 1;
  const times = `${name} ${seconds.toFixed(2)} s, ${againstName} ${against.toFixed(2)} s`;
  console.log(`${times}: ratio ${ratio.toFixed(2)}, ${ratio > bound ? 'OVER' : 'within'} ${bound}`);
}

if (!existsSync(join(shared, 'corpus'))) throw new Error(`The benchmark needs ${join(shared, 'corpus')}.`);
console.log(
  `${options.cpu ? 'CPU' : 'Elapsed'} time, best of ${options.runs}, on ${cpus().length} × ${cpus()[0].model}`,
);
const projects = [corpusProject(), projectOfKinds(50), projectOfKinds(500)];
try {
  const [corpus, few, many] = projects.map((project) => best(() => fromNothing(project)));
  const [{ root }] = projects;
  row(
    'corpus',
    corpus,
    'tsc',
    best(() => time(root, tsc)),
    1,
  );
  row('500 kinds', many, '50 kinds', few, 12);
  console.log(`corpus with nothing changed ${best(() => time(root, cli, 'generate')).toFixed(2)} s`);
} finally {
  for (const project of projects) project.remove();
}
