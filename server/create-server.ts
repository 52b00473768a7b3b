import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import type { Client } from '../runtime/client/client.js';
import { flags } from './flags/flags.js';
import { type StartOptions, withoutUndefined } from './options.js';
import { preflight } from './preflight.js';
import { checkProject, loadProject } from './project/project.js';
import { startServer } from './server.js';

export interface ServerOptions extends StartOptions {
  /** The folder of a generated project. Its kinds and its config are loaded, and the other options add to them. */
  readonly project?: string;
}

export interface Server {
  /** Such as `https://127.0.0.1:6443`. */
  readonly url: string;
  /** The text of an administrator's kubeconfig. */
  readonly kubeconfig: string;
  /** Reaches this server, with every right and without the network. */
  readonly client: Client;
  /** Lets requests finish, ends watches, stops the plugins, and frees the port and the data folder. */
  close(): Promise<void>;
  [Symbol.asyncDispose](): Promise<void>;
}

async function withProject(folder: string, given: StartOptions): Promise<StartOptions> {
  checkProject(folder);
  const root = realpathSync(folder);
  const project = await loadProject(root);
  const options = { ...project.options, ...withoutUndefined(given) };
  const { dataDir, groups, plugins } = await preflight(options);
  return {
    ...options,
    dataDir: dataDir && (options.dataDir ?? join(root, flags.dataDir.default)),
    groups: [...project.groups, ...groups],
    plugins: [...project.plugins, ...plugins],
    podRuntime: options.podRuntime ?? project.podRuntime,
  };
}

/** Starts a server in this process, which may hold many. Resolves once it is ready. */
export async function createServer({ project, ...given }: ServerOptions = {}): Promise<Server> {
  const options = project === undefined ? given : await withProject(project, given);
  const { url, kubeconfig, client, close } = await startServer(options);
  return { url, kubeconfig, client, close, [Symbol.asyncDispose]: close };
}
