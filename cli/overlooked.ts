import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { CONFIG_FILE } from '../server/project/config.js';
import { isProject } from '../server/project/project.js';

const OTHER_ENDINGS = ['js', 'mjs', 'cjs', 'mts', 'cts', 'json', 'yaml', 'yml'];

function projectAbove(folder: string): string | undefined {
  const parent = dirname(folder);
  if (parent === folder) return undefined;
  const isOurs = ['schemas', 'generated/manifest.json'].every((name) => existsSync(join(parent, name)));
  return isOurs ? parent : projectAbove(parent);
}

/** Warns of what the user may expect a server in `root` to read, and it does not. */
export function warnOfOverlooked(root: string): void {
  if (existsSync(join(root, CONFIG_FILE))) return;
  for (const file of OTHER_ENDINGS.map((ending) => CONFIG_FILE.replace(/ts$/, ending))) {
    if (existsSync(join(root, file))) console.error(`warning: ${file} is not read; only ${CONFIG_FILE} is`);
  }
  const above = !isProject(root) && projectAbove(root);
  if (above) console.error(`warning: only built-in kinds are served here; the project is in ${above}`);
}
