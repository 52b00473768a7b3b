import { isDeepStrictEqual } from 'node:util';
import { formatDiagnostic } from '../generator/diagnostics.js';
import { generate, warmUp } from '../generator/generate.js';
import { findInputs } from '../generator/inputs.js';
import { UserError } from '../runtime/errors/user-error.js';
import { PluginError } from '../runtime/plugin.js';
import { signInLink } from '../server/credentials/docs-link.js';
import { checkFlags, completeOptions, type FlagOptions, type ServerConfig } from '../server/options.js';
import { servedGroups } from '../server/assembly/presets.js';
import { CONFIG_FILE } from '../server/project/config.js';
import { recordGeneration } from '../server/project/freshness.js';
import { isProject, loadEveryKind, loadProject, type Project } from '../server/project/project.js';
import { Watcher } from '../server/project/watcher.js';
import { packageRoot } from '../server/running-copy.js';
import { type RunningServer, runServer } from '../server/server.js';
import { describeFault } from './faults.js';
import { warnOfOverlooked } from './overlooked.js';
import {
  type CommandLine,
  configOf,
  describeStrays,
  firstCommand,
  logStart,
  optionsOf,
  stopSignal,
} from './serving.js';

/** The server, and the config's options when it started. */
interface Serving {
  readonly server: RunningServer;
  readonly config: ServerConfig;
  readonly options: FlagOptions;
}

const clock = () => new Date().toTimeString().slice(0, 8);

function printError(error: unknown): void {
  console.error(describeFault(error) ?? error);
}

/** The project with all of its code loaded, or nothing once its faults are printed. */
async function build(line: CommandLine, root: string, watcher: Watcher): Promise<Project | undefined> {
  try {
    findInputs(root, [CONFIG_FILE], watcher.add);
    const { diagnostics } = await generate(root, { check: false });
    for (const diagnostic of diagnostics) console.error(formatDiagnostic(diagnostic));
    if (diagnostics.some(({ severity }) => severity === 'error')) return undefined;
    recordGeneration(root);
    const project = await loadProject(root, { onSource: watcher.add });
    // Finds clashes between kinds now, while they are the project's fault and not a failed start.
    servedGroups(completeOptions(optionsOf(line, project)));
    await loadEveryKind(root, project);
    return project;
  } catch (error) {
    printError(error);
    return undefined;
  }
}

/** Gives nothing if a plugin fails. Other faults, such as a port that is taken, end the command. */
async function start(line: CommandLine, project: Project): Promise<Serving | undefined> {
  try {
    const config = await configOf(line, project);
    logStart(config);
    const server = await runServer(config);
    console.log(`Serving on ${server.url}, and reloading when you save.

  Docs  ${signInLink(server.url, server.token)}
  Try   ${firstCommand(server)}
`);
    return { server, config, options: project.options };
  } catch (error) {
    if (!(error instanceof PluginError)) throw error;
    printError(error);
    return undefined;
  }
}

async function reload({ server, options }: Serving, project: Project): Promise<boolean> {
  try {
    await server.reload(project);
  } catch (error) {
    printError(error);
    return false;
  }
  if (!isDeepStrictEqual(options, project.options)) {
    console.error(`warning: the options in ${CONFIG_FILE} have changed; restart to apply them`);
  }
  return true;
}

export async function dev(line: CommandLine): Promise<void> {
  const root = process.cwd();
  checkFlags(line.options, describeStrays(line));
  if (!isProject(root)) throw new UserError('there is no project here; run "kindsmith init" to start one');
  if (root === packageRoot) throw new UserError('the built-in kinds cannot be reloaded; run "npm start"');
  warnOfOverlooked(root);

  let serving: Serving | undefined;
  const stopping = stopSignal(() => serving?.config);
  await warmUp();
  while (!stopping.aborted) {
    const began = performance.now();
    const watcher = new Watcher();
    const project = await build(line, root, watcher);
    if (stopping.aborted) break;
    if (!serving) {
      serving = project && (await start(line, project));
      if (!serving) console.log(`${clock()} Waiting for a fix.`);
    } else if (project && (await reload(serving, project))) {
      console.log(`${clock()} Reloaded in ${Math.round(performance.now() - began)} ms.`);
    } else {
      console.log(`${clock()} Not reloaded; the last good version is still served.`);
    }
    await watcher.changed(stopping);
  }
  await serving?.server.close();
  // A hook may have left a timer or a connection open.
  process.exit(0);
}
