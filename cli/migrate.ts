import type { Tally } from '../plugins/backup/migrate.js';
import { MIGRATE_PATH } from '../plugins/backup/paths.js';
import { perform } from '../runtime/client/call.js';
import { UserError } from '../runtime/errors/user-error.js';
import { withServer, type ServerChoice } from './running-server.js';

function describe({ resource, stored, rewritten, unserved, storedVersion }: Tally): string {
  const notes = [`rewrote ${rewritten} of ${stored}`];
  if (unserved) notes.push('it is not served, so only its encryption was checked');
  if (storedVersion) notes.push(`status.storedVersions is now [${storedVersion}]`);
  return `${resource}: ${notes.join('; ')}`;
}

export async function migrate(choice: ServerChoice): Promise<void> {
  const { resources } = await withServer(choice, (client) =>
    perform<{ resources: Tally[] }>(client, { method: 'POST', path: MIGRATE_PATH }),
  );
  for (const tally of resources)
    if (tally.rewritten || tally.unserved || tally.storedVersion) console.log(describe(tally));
  const total = (count: 'stored' | 'rewritten') => resources.reduce((sum, tally) => sum + tally[count], 0);
  console.log(`Rewrote ${total('rewritten')} of ${total('stored')} objects.`);
  const faults = resources.flatMap(({ resource, failed, failure }) =>
    failed > 0 ? `${resource}: ${failed} failed; the first was ${failure}` : [],
  );
  if (faults.length > 0) throw new UserError(faults.join('\n'));
}
