// Finds every fault in a server's options, and in the files that they name, before anything is opened or written.
import { checkedAuthorities } from '../plugins/authentication/oidc/issuer.js';
import { tokenFile } from '../plugins/authentication/token-file.js';
import { parsePolicies } from '../plugins/authorization/abac-file.js';
import { NETWORKS } from '../plugins/dialing/egress.js';
import { parseSigningKey, parseVerifyingKeys } from '../plugins/service-accounts/keys.js';
import { UserError } from '../runtime/errors/user-error.js';
import { checkFrontProxy } from './access/authentication.js';
import { checkModeFile } from './access/authorization-files.js';
import { ClientAuthorities, readAuthorities } from './access/client-authorities.js';
import { checkSeats } from './access/flow-control.js';
import { openAuthenticationConfig, checkedIssuerOfFlags } from './access/oidc.js';
import { firstIssuer } from './access/service-accounts.js';
import { admissionChecks } from './assembly/admission.js';
import { openKeyring } from './data/encryption.js';
import { readFlagFile } from './flags/file.js';
import { flagName } from './flags/flags.js';
import { readOptions, type ServerConfig, type StartOptions } from './options.js';

/** Throws a UserError, with a line for each fault. */
type Check = (config: ServerConfig) => unknown;
type FileOption = {
  [K in keyof ServerConfig]: ServerConfig[K] extends string | undefined ? K : never;
}[keyof ServerConfig] &
  string;

/** Runs only if the option is given, so that no code is loaded for one that is not. */
const file =
  (option: FileOption, check: (flag: string, path: string, config: ServerConfig) => unknown): Check =>
  (config) => {
    const path = config[option];
    return path && check(flagName(option), path, config);
  };

const parsedBy = (parse: (text: string) => unknown) => (flag: string, path: string) =>
  readFlagFile(flag, path, parse);

const kubeconfig = async (flag: string, path: string) =>
  (await import('../plugins/webhooks/connection.js')).checkConnection(flag, path);

const audit = () => import('./access/audit.js');

/** Each stands alone. One that compares options names them, and is left out while any is wrong in itself. */
const CHECKS: readonly (Check | readonly [Check, ...(keyof ServerConfig)[]])[] = [
  file('clientCaFile', readAuthorities),
  file('requestheaderClientCaFile', readAuthorities),
  (config) => new ClientAuthorities(config),
  [checkFrontProxy, 'requestheaderClientCaFile'],
  file('tokenAuthFile', parsedBy(tokenFile)),
  file('authenticationTokenWebhookConfigFile', kubeconfig),
  checkedIssuerOfFlags,
  file('oidcCaFile', parsedBy(checkedAuthorities)),
  file('authenticationConfig', (_, path, config) => openAuthenticationConfig(path, config)),
  [firstIssuer, 'serviceAccountIssuer'],
  file('serviceAccountSigningKeyFile', parsedBy(parseSigningKey)),
  ({ serviceAccountKeyFile: paths }) =>
    together(paths.map((path) => () => readFlagFile('--service-account-key-file', path, parseVerifyingKeys))),
  [(config) => checkModeFile('ABAC', config), 'authorizationMode', 'authorizationPolicyFile'],
  [(config) => checkModeFile('Webhook', config), 'authorizationMode', 'authorizationWebhookConfigFile'],
  file('authorizationPolicyFile', parsedBy(parsePolicies)),
  file('authorizationWebhookConfigFile', kubeconfig),
  async (config) => together(await admissionChecks(config)),
  file('auditPolicyFile', async (_, path) => (await audit()).readPolicy(path)),
  file('auditWebhookConfigFile', kubeconfig),
  [
    async (config) =>
      (config.auditPolicyFile ?? config.auditLogPath ?? config.auditWebhookConfigFile) &&
      (await audit()).checkAuditFlags(config),
    'auditPolicyFile',
    'auditLogPath',
    'auditWebhookConfigFile',
  ],
  file('tracingConfigFile', async (_, path) =>
    (await import('./config-files/tracing.js')).readTracingConfig(path),
  ),
  [checkSeats, 'enablePriorityAndFairness'],
  [(config) => openKeyring(config, (stop) => void stop()), 'encryptionProviderConfig'],
];

async function faultsOf(step: () => unknown): Promise<string[]> {
  try {
    await step();
    return [];
  } catch (error) {
    if (error instanceof UserError) return error.message.split('\n');
    throw error;
  }
}

/** Runs all of the steps, and throws what they threw as one error. A fault that several find is told once. */
async function together(steps: readonly (() => unknown)[], earlier: readonly string[] = []): Promise<void> {
  const faults = new Set([...earlier, ...(await Promise.all(steps.map(faultsOf))).flat()]);
  if (faults.size > 0) throw new UserError([...faults].join('\n'));
}

/** What a server is started with. Throws one error, with a line for each fault. */
export async function preflight(
  options: StartOptions,
  earlierProblems: readonly string[] = [],
): Promise<ServerConfig> {
  const { config: read, problems, wrong } = readOptions(options);
  let config = read;
  const { egressSelectorConfigFile: egressFile, dial } = read;
  if (egressFile) {
    const { readEgress } = await import('./config-files/egress.js');
    problems.push(...(await faultsOf(() => (config = { ...read, egress: readEgress(egressFile, dial) }))));
    // A wrong file may have been meant to select any network, so no issuer is blamed for naming one.
    if (config === read) config = { ...read, egress: { ...read.egress, selected: NETWORKS } };
  }
  const steps = CHECKS.flatMap((entry) => {
    const [check, ...compared] = typeof entry === 'function' ? [entry] : entry;
    return compared.some((option) => wrong.has(option)) ? [] : () => check(config);
  });
  await together(steps, [...earlierProblems, ...problems]);
  return config;
}
