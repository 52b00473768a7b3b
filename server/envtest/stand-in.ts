// What the two programs share. They load little, since envtest waits for each to start.
import { UserError } from '../../runtime/errors/user-error.js';

const PARENT_CHECK_MS = 100;
/** For a stop that was asked for by the parent's death, since nobody is left to follow up with a kill. */
const ORPHAN_PATIENCE_MS = 1000;

export type Print = (line: string) => void;

/** A flag's name, with two dashes, and its value unless it stands alone. */
export type Argument = readonly [name: string, value: string | undefined];

/** Reads `--name=value`, `--name value` and `--name`. envtest's templates leave empty words, which are skipped. */
export function readArguments(words: readonly string[]): Argument[] {
  const found: [string, string | undefined][] = [];
  for (const word of words.filter(Boolean)) {
    const [, name, value] = /^--?([a-z][^=]*)(?:=(.*))?$/is.exec(word) ?? [];
    const last = found.at(-1);
    if (name) found.push([`--${name.replaceAll('_', '-')}`, value]);
    else if (last && last[1] === undefined) last[1] = word;
    else throw new UserError(`unexpected argument after ${last?.[0] ?? "the program's name"}`);
  }
  return found;
}

export const lastValue = (given: readonly Argument[], name: string): string | undefined =>
  given.findLast(([each]) => each === name)?.[1];

export const ignoring = (what: string): string => `warning: ignoring ${what}, which kindsmith does not have`;

/** Prints a failure, and gives the exit code. */
export async function exitCodeOf(work: Promise<number | void>, print: Print): Promise<number> {
  try {
    return (await work) ?? 0;
  } catch (error) {
    const unexpected = error instanceof Error ? error.stack : undefined;
    print(
      error instanceof UserError ? error.message.replace(/^/gm, 'error: ') : (unexpected ?? String(error)),
    );
    return 1;
  }
}

/**
 * Resolves on a signal, or once `parent` has died. envtest gives each child a process group of its own, so
 * no signal to the test run arrives here. A parent's id stays the same when one of its threads ends.
 */
function stopRequest(parent: number): Promise<void> {
  return new Promise((stop) => {
    for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) process.on(signal, () => stop());
    setInterval(() => {
      if (process.ppid === parent) return;
      stop();
      setTimeout(() => process.exit(1), ORPHAN_PATIENCE_MS);
    }, PARENT_CHECK_MS);
  });
}

/** The script passes its parent's id first, so that a death while Node starts is noticed too. */
export async function runStandIn(
  main: (given: Argument[], stopped: Promise<void>) => Promise<number | void>,
): Promise<never> {
  const [parent, ...words] = process.argv.slice(2);
  // The reader of the output dies with the test run.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  const run = async () => main(readArguments(words), stopRequest(Number(parent)));
  process.exit(await exitCodeOf(run(), console.error));
}
