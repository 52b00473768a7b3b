import { realpathSync } from 'node:fs';
import { UserError } from '../../runtime/errors/user-error.js';
import { checkExtensions, type Extensions } from '../extensions.js';
import { withoutUndefined, type ServerConfig, type StartOptions } from '../options.js';
import { preflight } from '../preflight.js';
import type { CrdSource } from './crd-sources.js';

/** These would put objects anywhere but in memory. */
const STORAGE = [
  'dataDir',
  'storageBackend',
  'etcdServers',
  'etcdPrefix',
  'etcdCafile',
  'etcdCertfile',
  'etcdKeyfile',
] as const;

/** What a project's config says of the place where it runs does not hold for its tests. */
const PLACE: readonly string[] = [
  ...STORAGE,
  'bindAddress',
  'advertiseAddress',
  'securePort',
  'shutdownDelayDuration',
];

export interface TestServerOptions extends Omit<StartOptions, (typeof STORAGE)[number]> {
  /** The folder of a generated project. Its kinds and its config are loaded, and the other options add to them. */
  readonly project?: string;
  /** Files, folders or objects, which are established once the server has started. It turns CRDs on, even if empty. */
  readonly crds?: CrdSource | readonly CrdSource[];
}

async function withProject(folder: string, given: StartOptions): Promise<StartOptions> {
  const { checkProject, loadProject } = await import('../project/project.js');
  checkProject(folder);
  const project = await loadProject(realpathSync(folder));
  const { groups, plugins, podRuntime } = checked(given);
  return {
    ...Object.fromEntries(Object.entries(project.options).filter(([name]) => !PLACE.includes(name))),
    ...given,
    groups: [...project.groups, ...groups],
    plugins: [...project.plugins, ...plugins],
    podRuntime: podRuntime ?? project.podRuntime,
  };
}

function checked({ groups = [], plugins = [], podRuntime }: StartOptions): Extensions {
  const extensions = { groups, plugins, podRuntime };
  checkExtensions(extensions, (problem) => {
    throw new UserError(problem);
  });
  return extensions;
}

export async function configOf({ project, crds, ...rest }: TestServerOptions): Promise<ServerConfig> {
  const given = withoutUndefined(rest);
  const refused = STORAGE.find((name) => name in given);
  if (refused)
    throw new UserError(
      `a test server keeps its objects in memory; leave out ${refused}, or use createServer`,
    );
  const options = project === undefined ? given : await withProject(project, given);
  const runtimeConfig =
    [options.runtimeConfig, crds && 'apiextensions.k8s.io/v1=true'].filter(Boolean).join() || undefined;
  return preflight({ securePort: 0, ...options, runtimeConfig, storageBackend: 'memory' });
}
