import { once } from 'node:events';
import { setFlagsFromString } from 'node:v8';
import { schemasAreNewer } from '../server/project/freshness.js';
import { loadProject } from '../server/project/project.js';
import { runServer } from '../server/server.js';
import { warnOfOverlooked } from './overlooked.js';
import { type CommandLine, configOf, firstCommand, logStart, stopSignal } from './serving.js';

export async function serve(line: CommandLine): Promise<void> {
  // Little survives a request, so helper threads spend more on waking and sharing out a young collection than on it.
  setFlagsFromString('--no-parallel-scavenge');
  const root = process.cwd();
  const config = await configOf(line, await loadProject(root, { isOnlyBuild: true }));
  warnOfOverlooked(root);
  if (schemasAreNewer(root)) {
    console.error('warning: schemas/ has changed since it was last generated; run "kindsmith generate"');
  }

  logStart(config);
  const stopped = once(
    stopSignal(() => config),
    'abort',
  );
  const server = await runServer(config);
  console.log(`Serving on ${server.url}. In another terminal, try:\n\n  ${firstCommand(server)}\n`);

  await stopped;
  await server.close();
  // A hook may have left a timer or a connection open.
  process.exit(0);
}
