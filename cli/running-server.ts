// What `backup` and `migrate` share.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ConnectionError, type Client } from '../runtime/client/client.js';
import { connect } from '../runtime/client/connect.js';
import { StatusError } from '../runtime/errors/status-error.js';
import { UserError } from '../runtime/errors/user-error.js';
import { flags } from '../server/flags/flags.js';
import { loadProject } from '../server/project/project.js';

export interface ServerChoice {
  readonly kubeconfig?: string;
  readonly context?: string;
}

/** Never the one that kubectl uses, which may be of another cluster. */
async function ownKubeconfig(): Promise<string> {
  const { options } = await loadProject(process.cwd(), { isOnlyBuild: true });
  const file = join(options.dataDir ?? flags.dataDir.default, 'kubeconfig');
  if (existsSync(file)) return file;
  throw new UserError(`there is no ${file}; start the server, or name its kubeconfig with --kubeconfig`);
}

/** A server that refuses, or that cannot be reached, is a fault for the user to mend. */
export async function withServer<T>(choice: ServerChoice, use: (client: Client) => Promise<T>): Promise<T> {
  const kubeconfig = choice.kubeconfig || (await ownKubeconfig());
  try {
    return await use(await connect({ kubeconfig, context: choice.context }));
  } catch (cause) {
    if (!(cause instanceof StatusError || cause instanceof ConnectionError)) throw cause;
    const isForeign = cause instanceof StatusError && cause.code === 404;
    throw new UserError(isForeign ? `the server of ${kubeconfig} is not a kindsmith server` : cause.message, {
      cause,
    });
  }
}
