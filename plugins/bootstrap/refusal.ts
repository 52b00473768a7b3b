import { StatusError } from '../../runtime/errors/status-error.js';
import type { PluginContext } from '../../runtime/plugin.js';

/** A refusal must not stop the start: a broken webhook or policy can only be removed from a running server. */
export function logRefusal({ logger }: PluginContext, what: string): (error: unknown) => void {
  return (error) => {
    if (!(error instanceof StatusError)) throw error;
    // Another replica was first.
    if (error.reason === 'AlreadyExists') return;
    logger.error(`could not create ${what}; the next start tries again`, { error });
  };
}
