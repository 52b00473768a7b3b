import { didYouMean } from '../runtime/errors/suggest.js';
import { flagName, flags } from '../server/flags.js';
import { completeOptions, type FlagOptions } from '../server/options.js';
import { schemasAreNewer } from '../server/project/freshness.js';
import { loadGroups } from '../server/project/project.js';
import { runServer } from '../server/server.js';
import { shellPath } from './shell.js';

const patienceMs = 10_000;

/** A line for each word that is no flag of ours, unless it may be the value of an unknown flag. */
function describeStrays(words: readonly string[]): string[] {
  return words.flatMap((word, index) => {
    if (!word.startsWith('-')) {
      return /^-[^=]*$/.test(words[index - 1] ?? '') ? [] : `unexpected argument ${JSON.stringify(word)}`;
    }
    const name = word.replace(/=.*/s, '');
    const advice = didYouMean(name, Object.keys(flags).map(flagName)) ?? 'See "kindsmith serve --help".';
    return `unknown option ${JSON.stringify(name)}. ${advice}`;
  });
}

/** Resolves on the first signal to stop. Later ones change nothing: under npm, each Ctrl-C arrives twice. */
async function stopSignal(): Promise<void> {
  await new Promise((resolve) => process.on('SIGINT', resolve).on('SIGTERM', resolve));
  setTimeout(() => {
    console.error(`error: the server did not stop within ${patienceMs / 1000} seconds`);
    process.exit(1);
  }, patienceMs).unref();
}

export async function serve(options: FlagOptions, strays: readonly string[]): Promise<void> {
  const root = process.cwd();
  const config = completeOptions(options, describeStrays(strays));
  const groups = await loadGroups(root);
  if (schemasAreNewer(root)) {
    console.error('warning: schemas/ has changed since it was last generated; run "kindsmith generate"');
  }

  const stopped = stopSignal();
  const server = await runServer({ ...config, groups });
  const kubectl = `kubectl --kubeconfig ${shellPath(server.kubeconfigPath ?? '')} api-resources`;
  console.log(`Serving on ${server.url}. In another terminal, try:\n\n  ${kubectl}\n`);

  await stopped;
  await server.close();
  // A hook may have left a timer or a connection open.
  process.exit(0);
}
