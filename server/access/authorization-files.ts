// The authorization modes that a file configures.
import { parsePolicies } from '../../plugins/authorization/abac-file.js';
import { abacMode } from '../../plugins/authorization/abac.js';
import type { Mode } from '../../plugins/authorization/union.js';
import { webhookMode } from '../../plugins/authorization/webhook.js';
import { webhook } from '../../plugins/webhooks/webhook.js';
import { UserError } from '../../runtime/errors/user-error.js';
import { readFlagFile } from '../flags/file.js';
import { flagName } from '../flags/flags.js';
import type { ServerConfig } from '../options.js';

const FILES = { ABAC: 'authorizationPolicyFile', Webhook: 'authorizationWebhookConfigFile' } as const;

function fileOf(mode: keyof typeof FILES, config: ServerConfig): { flag: string; file: string } {
  const [flag, file] = [flagName(FILES[mode]), config[FILES[mode]]];
  if (!file) throw new UserError(`--authorization-mode has ${mode}, which needs ${flag}`);
  return { flag, file };
}

/** A mode and its file come together: a file that nothing reads would only seem to be in force. */
export function checkModeFile(mode: keyof typeof FILES, config: ServerConfig): void {
  if (config.authorizationMode.includes(mode)) fileOf(mode, config);
  else if (config[FILES[mode]])
    throw new UserError(`${flagName(FILES[mode])} needs ${mode} in --authorization-mode`);
}

export function abacOf(config: ServerConfig): Mode {
  const { flag, file } = fileOf('ABAC', config);
  return abacMode(readFlagFile(flag, file, parsePolicies));
}

export function webhookOf(config: ServerConfig): Mode {
  const remote = webhook({
    name: 'authorization-webhook',
    ...fileOf('Webhook', config),
    tracer: config.tracer,
    dial: config.egress.controlplane,
  });
  return webhookMode(remote, {
    version: config.authorizationWebhookVersion,
    authorizedTtl: config.authorizationWebhookCacheAuthorizedTtl,
    now: config.clock.now,
    unauthorizedTtl: config.authorizationWebhookCacheUnauthorizedTtl,
  });
}
