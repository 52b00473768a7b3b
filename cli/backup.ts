import { BACKUP_PATH } from '../plugins/backup/paths.js';
import { begin, bytesOf } from '../runtime/client/call.js';
import { UserError } from '../runtime/errors/user-error.js';
import { writeBackup } from '../server/data/backup-file.js';
import { withServer, type ServerChoice } from './running-server.js';

export async function backup(file: string, choice: ServerChoice): Promise<void> {
  const { count, revision } = await withServer(choice, async (client) => {
    const response = await begin(client, { method: 'GET', path: BACKUP_PATH, headers: { accept: '*/*' } });
    const bytes = bytesOf(response, undefined);
    // So that the draft is removed.
    const stop = () => bytes.destroy(new UserError('interrupted'));
    process.once('SIGINT', stop).once('SIGTERM', stop);
    return writeBackup(file, bytes);
  });
  console.log(`Wrote ${count} records at revision ${revision} to ${file}.`);
}
