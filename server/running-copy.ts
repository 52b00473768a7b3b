import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';

const require = createRequire(import.meta.url);

/** The file that `kindsmith/…` names in the running copy, through its package exports. */
export const resolveOwnExport = (specifier: string): string => require.resolve(specifier);

const manifest = resolveOwnExport('kindsmith/package.json');

export const packageRoot = dirname(manifest);

// Every package manifest has a version.
export const { version } = JSON.parse(readFileSync(manifest, 'utf8')) as { version: string };
