import { formatDiagnostic } from '../generator/diagnostics.js';
import { generate as generateProject } from '../generator/generate.js';
import { UserError } from '../runtime/errors/user-error.js';
import { recordGeneration } from '../server/project/freshness.js';
import { isGenerated, prepareBundle } from '../server/project/project.js';

const count = (number: number, noun: string) => `${number} ${noun}${number === 1 ? '' : 's'}`;

export async function generate({ check = false }: { check?: boolean }): Promise<void> {
  const root = process.cwd();
  const { diagnostics, kinds, written, removed } = await generateProject(root, { check });
  for (const diagnostic of diagnostics) console.error(formatDiagnostic(diagnostic));
  const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
  if (errors > 0) throw new UserError(`found ${count(errors, 'error')}; generated/ is as it was`);

  const isCurrent = written.length + removed.length === 0;
  if (check && !isCurrent) {
    for (const file of written) console.error(`${file} is missing or out of date`);
    for (const file of removed) console.error(`${file} is no longer needed`);
    throw new UserError('generated/ is out of date; run "kindsmith generate"');
  }
  if (!check && isGenerated(root)) {
    await prepareBundle(root);
    recordGeneration(root);
  }
  console.log(
    isCurrent
      ? `generated/ is up to date, with ${count(kinds, 'kind')}.`
      : `Generated ${count(kinds, 'kind')}: ${count(written.length, 'file')} written, ${removed.length} removed.`,
  );
}
