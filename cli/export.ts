import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatDiagnostic } from '../generator/diagnostics.js';
import { exportCrds } from '../generator/export/export.js';
import { printYaml } from '../runtime/codecs/yaml.js';
import { UserError } from '../runtime/errors/user-error.js';
import { errorReason, isSystemError } from '../runtime/errors/system-error.js';
import { checkOutputFolder } from './output-folder.js';

function writeAll(folder: string, crds: ReadonlyMap<string, unknown>): void {
  try {
    mkdirSync(folder, { recursive: true });
    for (const [name, crd] of crds) writeFileSync(join(folder, `${name}.yaml`), printYaml(crd));
  } catch (error) {
    if (!isSystemError(error)) throw error;
    throw new UserError(`cannot write to ${folder}: ${errorReason(error)}`);
  }
  console.log(`Wrote ${crds.size} ${crds.size === 1 ? 'CRD' : 'CRDs'} to ${folder}.`);
}

export async function exportProject({ output }: { output?: string }): Promise<void> {
  if (output !== undefined) checkOutputFolder(output);
  const { crds, diagnostics } = await exportCrds(process.cwd());
  for (const diagnostic of diagnostics) console.error(formatDiagnostic(diagnostic));
  if (diagnostics.some(({ severity }) => severity === 'error')) throw new UserError('nothing was exported');
  if (output !== undefined) writeAll(output, crds);
  else for (const crd of crds.values()) process.stdout.write(`---\n${printYaml(crd)}`);
}
