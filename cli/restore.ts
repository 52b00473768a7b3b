import { UserError } from '../runtime/errors/user-error.js';
import { loadProject } from '../server/project/project.js';
import { restoreBackup } from '../server/data/restore.js';
import { configOf, type CommandLine } from './serving.js';

export async function restore(line: CommandLine): Promise<void> {
  const [file, ...strays] = line.strays;
  const project = await loadProject(process.cwd(), { isOnlyBuild: true });
  const config = await configOf(file?.startsWith('-') ? line : { ...line, strays }, project);
  if (!file) throw new UserError('name the backup, as in "kindsmith restore FILE"');
  const { count, time } = await restoreBackup(file, config);
  console.log(`Restored ${count} records, as they stood at ${time}.`);
}
