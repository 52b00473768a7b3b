// The file of `--authentication-config`. Load this module on first use: it imports YAML and CEL.
import { isDeepStrictEqual } from 'node:util';
import {
  parseAuthenticationConfig,
  type AuthenticationConfig,
} from '../../plugins/authentication/oidc/config.js';
import { UserError } from '../../runtime/errors/user-error.js';
import type { PluginContext } from '../../runtime/plugin.js';
import { readFlagFile } from '../flags/file.js';
import { errorReason } from '../../runtime/errors/system-error.js';

const FLAG = '--authentication-config';
const POLL_MS = 1000;

export interface ConfigFile {
  readonly initial: AuthenticationConfig;
  /** Calls `apply` with each later content that is right. One that is wrong is logged, once. */
  follow(apply: (config: AuthenticationConfig) => void, context: PluginContext): void;
}

/** `check` throws for a content that does not fit the server's flags. */
export function openConfigFile(file: string, check: (config: AuthenticationConfig) => void): ConfigFile {
  let lastText: string | undefined;

  function parse(text: string): AuthenticationConfig {
    lastText = text;
    const config = parseAuthenticationConfig(text);
    check(config);
    return config;
  }

  const initial = readFlagFile(FLAG, file, parse);

  function parseIfChanged(text: string): AuthenticationConfig | undefined {
    if (text === lastText) return undefined;
    const config = parse(text);
    if (isDeepStrictEqual(config.anonymous, initial.anonymous)) return config;
    throw new UserError('anonymous: cannot change while the server runs');
  }

  return {
    initial,
    follow(apply, { logger, signal }) {
      let lastFault = '';
      // Reading it anew also notices a file that is replaced, or a link that is pointed elsewhere.
      const timer = setInterval(() => {
        try {
          const config = readFlagFile(FLAG, file, parseIfChanged);
          lastFault = '';
          if (!config) return;
          apply(config);
          logger.info('reloaded the authentication configuration', { file });
        } catch (error) {
          const reason = errorReason(error);
          if (reason !== lastFault) logger.error('keeping the last authentication configuration', { reason });
          lastFault = reason;
        }
      }, POLL_MS).unref();
      signal.addEventListener('abort', () => clearInterval(timer));
    },
  };
}
