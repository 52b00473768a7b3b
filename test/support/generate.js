import { formatDiagnostic } from '../../dist/generator/diagnostics.js';
import { generate } from '../../dist/generator/generate.js';
import { recordGeneration } from '../../dist/server/project/freshness.js';
import { prepareBundle } from '../../dist/server/project/project.js';

/**
 * Leaves a project as `kindsmith generate` does, and gives the warnings; an error throws. It runs the build in
 * this process, where the compiler is loaded once for all tests.
 */
export async function generateIn({ root }) {
  const { diagnostics } = await generate(root, { check: false });
  const said = diagnostics.map((diagnostic) => formatDiagnostic(diagnostic));
  if (diagnostics.some(({ severity }) => severity === 'error')) throw new Error(said.join('\n'));
  await prepareBundle(root);
  recordGeneration(root);
  return said;
}
