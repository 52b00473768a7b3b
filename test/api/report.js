// Rewrites report.md from the build, or with --check fails if it is stale. Run it as `npm run api`.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { declarationsOf } from './declarations.js';
import { builtInClients, commands, hooks, schemaKeys, tags } from './names.js';

const REPORT = 'test/api/report.md';

const section = (heading, language, text) => text && `${heading}\n\n\`\`\`${language}\n${text}\n\`\`\`\n`;

const entries = Object.entries(JSON.parse(readFileSync('package.json', 'utf8')).exports)
  .filter(([path, { types }]) => types && !path.includes('*'))
  .map(([path, { types }]) => [path.replace('.', 'kindsmith'), types])
  // Last, so that what users' own code reaches is listed where they meet it.
  .sort(([a], [b]) => a.includes('/runtime/') - b.includes('/runtime/'));

const report = [
  '# What kindsmith promises\n\nWritten by `npm run api`. A line that changes or goes may break a user.\n',
  'What `kindsmith/runtime/v1` only reaches may change, so long as the projects in test/compatibility work.\n',
  section('## Commands', 'text', commands().join('\n\n')),
  section('## Schema keys', 'text', schemaKeys().join('\n')),
  section('## TypeScript tags', 'text', tags().join('\n')),
  section('## Hooks', 'text', hooks().join('\n')),
  section('## Clients of built-in kinds', 'text', (await builtInClients()).join('\n')),
  ...declarationsOf(entries).flatMap(({ path, exported, reached }) => [
    section(`## \`${path}\``, 'ts', exported.join('\n\n')),
    section(`### Reached from \`${path}\`, and not exported`, 'ts', reached.join('\n\n')),
  ]),
]
  .filter(Boolean)
  .join('\n');

if (!process.argv.includes('--check')) writeFileSync(REPORT, report);
else if (readFileSync(REPORT, 'utf8') !== report) {
  spawnSync('diff', ['-u', REPORT, '-'], { input: report, stdio: ['pipe', 'inherit', 'inherit'] });
  console.error(`${REPORT} is stale. If the change is meant, run "npm run api" and commit the result.`);
  process.exitCode = 1;
}
