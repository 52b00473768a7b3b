// Compiles the source into dist/, a file for a file and a few bundles; with --declarations, its types too.
// A file that is up to date is left alone, so a build does not disturb what runs from dist/.
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { build } from 'esbuild';
import { bundle } from './bundle.js';

function filesIn(folder) {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
}

function update(file, contents) {
  if (existsSync(file) && readFileSync(file).equals(contents)) return;
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, contents);
}

/** The source files behind the package's exports. */
function entryPointsOf({ exports }, sources) {
  const patterns = Object.values(exports)
    .flatMap(({ types }) => types ?? [])
    .map((types) => types.replace(/^\.\/dist\/(.*)\.d\.ts$/, '$1.ts').split('*'));
  const matches = (file, [start, end]) =>
    end ? file.startsWith(start) && file.endsWith(end) : file === start;
  return sources.filter((file) => patterns.some((pattern) => matches(file.replaceAll(sep, '/'), pattern)));
}

/** Only of the entry points, and of the files that their declarations lead to. */
async function emitDeclarations(config, entryPoints) {
  const { default: ts } = await import('typescript');
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, resolve('.'));
  const only = { noEmit: false, noCheck: true, emitDeclarationOnly: true };
  const program = ts.createProgram(fileNames, { ...options, ...only });
  const wanted = new Set(entryPoints.map((file) => resolve(file)));
  for (const source of wanted) {
    const { diagnostics } = program.emit(program.getSourceFile(source), (file, text) => {
      update(file, Buffer.from(text));
      for (const [, path] of text.matchAll(/(?:from |import[ (])['"](\.[^'"]+)\.js['"]/g))
        wanted.add(resolve(dirname(source), `${path}.ts`));
    });
    if (diagnostics.length > 0)
      throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
  }
}

function digestOf(files) {
  const hash = createHash('sha256');
  for (const file of files) hash.update(`${file}\0`).update(readFileSync(file)).update('\0');
  return Buffer.from(hash.digest('hex'));
}

const config = JSON.parse(readFileSync('tsconfig.json', 'utf8'));
const sources = config.include.flatMap(filesIn);

const compiled = await build({
  entryPoints: sources.filter((file) => file.endsWith('.ts') && !file.endsWith('.d.ts')),
  outdir: 'dist',
  outbase: '.',
  format: 'esm',
  target: 'node20',
  logLevel: 'warning',
  metafile: true,
  write: false,
}).catch((error) => {
  // esbuild has printed its own errors.
  if (error.errors) process.exit(1);
  throw error;
});

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const bundled = await bundle(compiled, manifest);
const outputs = new Map([...compiled.outputFiles, ...bundled].map(({ path, contents }) => [path, contents]));
for (const file of sources.filter((name) => name.endsWith('.hbs') || basename(dirname(name)) === 'assets')) {
  outputs.set(resolve('dist', file), readFileSync(file));
}

// Declarations are slow to emit, and npm may prepare twice. The stamp lasts as long as they are current.
const stamp = resolve('dist/declarations.stamp');
const digest = digestOf(['package.json', 'tsconfig.json', 'scripts/build.js', ...sources]);
if (existsSync(stamp) && readFileSync(stamp).equals(digest)) outputs.set(stamp, digest);

for (const [file, contents] of outputs) update(file, contents);
for (const file of filesIn(resolve('dist'))) {
  if (!outputs.has(file.replace(/\.d\.ts$/, '.js'))) rmSync(file);
}
if (existsSync('dist/cli/main.js')) chmodSync('dist/cli/main.js', 0o755);
if (process.argv.includes('--declarations') && !outputs.has(stamp)) {
  await emitDeclarations(config, entryPointsOf(manifest, sources));
  update(stamp, digest);
}
