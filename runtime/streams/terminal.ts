import { StatusError } from '../errors/status-error.js';
import type { Exchange } from '../http/exchange.js';
import type { Awaitable } from '../values/json.js';
import type { TerminalContext, TerminalOptions } from './hooks.js';
import { isInterruption, outcomeOfExit } from './outcome.js';
import { wireOf, type Lifetime, type TerminalSession } from './wire.js';

function checkExitCode(code: number | void): number {
  if (code === undefined) return 0;
  if (Number.isInteger(code) && code >= 0 && code <= 255) return code;
  throw new Error(`a terminal's hook must return an exit code from 0 to 255, not ${String(code)}`);
}

/** Runs a terminal's hook, and opens the session when it accepts, or else when it has finished. */
export async function serveTerminal(
  ctx: Exchange,
  channels: TerminalOptions,
  run: (accept: TerminalContext['accept']) => Awaitable<number | void>,
  lifetime: Lifetime,
): Promise<void> {
  let opening: Promise<TerminalSession> | undefined;
  const open = () => (opening ??= wireOf(ctx).then((wire) => wire.acceptTerminal(ctx, channels, lifetime)));
  function accept() {
    const accepted = open().then(({ terminal }) => terminal);
    // A client can make this fail before the hook has come to await it.
    accepted.catch(() => {});
    return accepted;
  }
  let code: number;
  try {
    code = checkExitCode(await run(accept));
  } catch (error) {
    const wasInterrupted = lifetime.signal.aborted && isInterruption(error);
    const session = await opening?.catch(() => undefined);
    await session?.finish(StatusError.from(error).toStatus());
    if (session && wasInterrupted) return;
    throw error;
  }
  await (await open()).finish(outcomeOfExit(code));
}
