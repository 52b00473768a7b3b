import { existsSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { OnResolveArgs, OnResolveResult, Plugin } from 'esbuild';
import { resolveOwnExport } from '../running-copy.js';
import { readRecord } from './cache.js';

function external(file: string, { kind }: OnResolveArgs): OnResolveResult {
  return { path: kind.startsWith('require') ? file : pathToFileURL(file).href, external: true };
}

/** `kindsmith` is the running copy, whatever the project has installed. */
export const runningCopy: Plugin = {
  name: 'running-copy',
  setup(build) {
    build.onResolve({ filter: /^kindsmith(\/|$)/ }, (request) => {
      try {
        return external(resolveOwnExport(request.path), request);
      } catch {
        return { errors: [{ text: `this version of kindsmith has no module "${request.path}"` }] };
      }
    });
  },
};

function isEsModule(file: string): boolean {
  if (!file.endsWith('.js')) return file.endsWith('.mjs');
  for (let folder = dirname(file); folder !== dirname(folder); folder = dirname(folder)) {
    const manifest = join(folder, 'package.json');
    if (existsSync(manifest)) return readRecord<{ type: string }>(manifest).type === 'module';
  }
  return false;
}

/**
 * Installed packages run from where they are, so they still find their own files and native addons.
 * CommonJS goes through `require`, since Node's `import` sees only some of its names.
 */
export function installedPackages(note: (file: string) => void): Plugin {
  const namespace = 'commonjs';
  return {
    name: 'installed-packages',
    setup(build) {
      build.onResolve({ filter: /.*/, namespace }, (request) => external(request.path, request));
      build.onResolve({ filter: /^[^./]/ }, async (request) => {
        if (request.pluginData === namespace) return undefined;
        const { kind, importer, resolveDir } = request;
        const { path } = await build.resolve(request.path, {
          kind,
          importer,
          resolveDir,
          pluginData: namespace,
        });
        if (!path.includes(`${sep}node_modules${sep}`) || !/\.([cm]?js|node)$/.test(path)) return undefined;
        note(path);
        return isEsModule(path) ? external(path, request) : { path, namespace };
      });
      build.onLoad({ filter: /.*/, namespace }, ({ path }) => ({
        contents: `module.exports = require(${JSON.stringify(path)});`,
      }));
    },
  };
}
