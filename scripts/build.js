// Compiles the source into dist/, a file for a file.
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { build } from 'esbuild';

const { include } = JSON.parse(readFileSync('tsconfig.json', 'utf8'));
const files = include
  .filter((folder) => existsSync(folder))
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => `${folder}/${file}`));

await build({
  entryPoints: files.filter((file) => file.endsWith('.ts')),
  outdir: 'dist',
  outbase: '.',
  format: 'esm',
  target: 'node20',
  logLevel: 'warning',
});
for (const file of files.filter((name) => name.endsWith('.hbs'))) cpSync(file, `dist/${file}`);
