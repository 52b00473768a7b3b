import { noSuchMethod } from '../../runtime/errors/status-error.js';
import type { Filter } from '../../runtime/http/exchange.js';
import type { Client } from '../../runtime/client/client.js';
import type { Scheme } from '../../runtime/scheme.js';
import type { Storage } from '../../runtime/storage/storage.js';
import type { BackedUp } from './format.js';

export const BACKUP_PATH = '/storage/backup';
export const MIGRATE_PATH = '/storage/migrate';

/** The data as it lies at rest, beneath encryption. */
export interface AtRest {
  readonly storage: Storage;
  /** The credentials that are kept outside storage, as the records that they would be inside it. */
  credentials(): BackedUp[];
}

/** Goes after authorization. Of the default roles, only cluster-admin reaches these paths. */
export function storagePaths(atRest: AtRest, scheme: Scheme, client: () => Client): Filter {
  return async (ctx, next) => {
    const { path } = ctx.state.info;
    if (path !== BACKUP_PATH && path !== MIGRATE_PATH) return next();
    if (ctx.method !== (path === BACKUP_PATH ? 'GET' : 'POST')) throw noSuchMethod();
    ctx.state.isStream = true;
    if (path === BACKUP_PATH) return (await import('./backup.js')).sendBackup(ctx, atRest);
    return (await import('./migrate.js')).sendMigration(ctx, {
      atRest: atRest.storage,
      scheme,
      client: client(),
    });
  };
}
