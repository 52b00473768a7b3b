// What `serve` and `dev` share.
import { didYouMean } from '../runtime/errors/suggest.js';
import { whyAbsent } from '../server/flags/absent.js';
import { flagName, flags } from '../server/flags/flags.js';
import { showValue } from '../server/flags/hide-credentials.js';
import type { Flag } from '../server/flags/values.js';
import type { FlagOptions, ServerConfig, StartOptions } from '../server/options.js';
import { preflight } from '../server/preflight.js';
import type { Project } from '../server/project/project.js';
import { version } from '../server/running-copy.js';
import type { RunningServer } from '../server/server.js';
import { shellPath } from './shell.js';

/** For all of a shutdown that no flag bounds: closing connections, hooks and storage. */
const PATIENCE_MS = 10_000;
const MAX_TIMER_MS = 2 ** 31 - 1;

export interface CommandLine {
  readonly command: string;
  /** Only the flags that were typed. */
  readonly options: FlagOptions;
  readonly strays: readonly string[];
}

/** A line for each word that is no flag of ours, unless it may be the value of an unknown flag. */
export function describeStrays({ command, strays }: CommandLine): string[] {
  return strays.flatMap((word, index) => {
    if (!word.startsWith('-')) {
      return /^-[^=]*$/.test(strays[index - 1] ?? '') ? [] : `unexpected argument ${showValue(word)}`;
    }
    const name = word.replace(/=.*/s, '');
    const advice = didYouMean(name, Object.keys(flags).map(flagName)) ?? `See "kindsmith ${command} --help".`;
    return whyAbsent(name) ?? `unknown option ${JSON.stringify(name)}. ${advice}`;
  });
}

/** The command line wins over the config file. There is always a data folder, to hold the kubeconfig. */
export function optionsOf(line: CommandLine, { options, ...extensions }: Project): StartOptions {
  return { dataDir: flags.dataDir.default, ...options, ...line.options, ...extensions };
}

export const configOf = (line: CommandLine, project: Project): Promise<ServerConfig> =>
  preflight(optionsOf(line, project), describeStrays(line));

/** At `-v 0`, a flag that has its default is left out. */
export function logStart({ logger, effectiveFlags, v }: ServerConfig): void {
  if (v > 0) return logger.info('starting', { version, flags: effectiveFlags.join(' ') });
  const defaults = Object.entries<Flag<unknown>>(flags).flatMap(([option, flag]) =>
    flag.default === undefined ? [] : `${flagName(option)}=${flag.default}`,
  );
  const changed = effectiveFlags.filter((each) => !defaults.includes(each));
  logger.info('starting', {
    version,
    flags: changed.join(' '),
    note: '-v 1 also logs the flags at their defaults',
  });
}

/**
 * Aborts on the first signal to stop. Later ones change nothing: under npm, each Ctrl-C arrives twice.
 * `running` gives the options of the server, if there is one by then.
 */
export function stopSignal(running: () => ServerConfig | undefined): AbortSignal {
  const stopping = new AbortController();
  const stop = () => {
    stopping.abort();
    const { shutdownDelayDuration = 0, requestTimeout = 0 } = running() ?? {};
    const patienceMs = Math.min(shutdownDelayDuration + requestTimeout + PATIENCE_MS, MAX_TIMER_MS);
    setTimeout(() => {
      console.error(`error: the server did not stop within ${patienceMs / 1000} seconds`);
      process.exit(1);
    }, patienceMs).unref();
  };
  process.on('SIGINT', stop).on('SIGTERM', stop);
  return stopping.signal;
}

export const firstCommand = ({ kubeconfigPath = '' }: RunningServer): string =>
  `kubectl --kubeconfig ${shellPath(kubeconfigPath)} api-resources`;
