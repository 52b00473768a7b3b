// Compiles the source into dist/, a file for a file and a few bundles; with --declarations, its types too.
// A file that is up to date is left alone, so a build does not disturb what runs from dist/.
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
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

async function emitDeclarations(config) {
  const { default: ts } = await import('typescript');
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, resolve('.'));
  const only = { noEmit: false, noCheck: true, emitDeclarationOnly: true };
  const { diagnostics } = ts
    .createProgram(fileNames, { ...options, ...only })
    .emit(undefined, (file, text) => update(file, Buffer.from(text)));
  if (diagnostics.length > 0)
    throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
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

const bundled = await bundle(compiled, JSON.parse(readFileSync('package.json', 'utf8')));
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
  await emitDeclarations(config);
  update(stamp, digest);
}
