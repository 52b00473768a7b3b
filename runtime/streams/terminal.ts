import { StatusError } from '../errors/status-error.js';
import type { Exchange } from '../http/exchange.js';
import type { Awaitable } from '../values/json.js';
import type { TerminalContext, TerminalOptions } from './hooks.js';
import { outcomeOfExit } from './outcome.js';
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
  let code: number;
  try {
    code = checkExitCode(await run(async () => (await open()).terminal));
  } catch (error) {
    if (lifetime.signal.aborted) return;
    await (await opening)?.finish(StatusError.from(error).toStatus());
    throw error;
  }
  await (await open()).finish(outcomeOfExit(code));
}
