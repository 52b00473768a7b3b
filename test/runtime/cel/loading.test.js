import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { repository } from '../../support/project.js';

test('serving reaches CEL only through import()', async () => {
  const entryPoints = ['cli/serve.ts', 'runtime/v1.ts'];
  const options = {
    bundle: true,
    packages: 'external',
    format: 'esm',
    platform: 'node',
    outdir: 'unused',
    write: false,
  };
  const { metafile } = await build({ ...options, entryPoints, absWorkingDir: repository, metafile: true });
  const loaded = new Set(entryPoints);
  for (const file of loaded) {
    for (const { path, kind } of metafile.inputs[file]?.imports ?? [])
      if (kind === 'import-statement') loaded.add(path);
  }
  expect(loaded).toContain('runtime/schema/rules/gate.ts');
  expect([...loaded].filter((file) => file.startsWith('runtime/cel/'))).toEqual([]);
});
