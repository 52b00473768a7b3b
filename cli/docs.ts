import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { formatDiagnostic } from '../generator/diagnostics.js';
import { writeSite } from '../generator/docs.js';
import { staticSite } from '../plugins/docs/static-site.js';
import { UserError } from '../runtime/errors/user-error.js';
import { count } from '../plugins/docs/reference/html.js';
import { version } from '../server/running-copy.js';
import { errorReason, isSystemError } from '../runtime/errors/system-error.js';
import { checkOutputFolder } from './output-folder.js';

export const writeDocs = (root: string, output: string, release: string) =>
  writeSite(root, output, (models) => staticSite(models, release));

export async function docs({ output }: { output: string }): Promise<void> {
  checkOutputFolder(output);
  const { diagnostics, kinds } = await writeDocs(process.cwd(), output, version).catch((error: unknown) => {
    throw isSystemError(error)
      ? new UserError(`cannot write the docs to ${output}: ${errorReason(error)}`)
      : error;
  });
  for (const diagnostic of diagnostics) console.error(formatDiagnostic(diagnostic));
  const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
  if (errors > 0) throw new UserError(`found ${count(errors, 'error')}; nothing was written`);
  console.log(`Documented ${count(kinds, 'kind')}: ${pathToFileURL(resolve(output, 'index.html')).href}`);
}
