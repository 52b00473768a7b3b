import { audit, type Audit } from '../../plugins/audit/audit.js';
import { backend, type Backend, type Batching, type Sink } from '../../plugins/audit/backends.js';
import { parsePolicy } from '../../plugins/audit/policy-file.js';
import { fileSink, outputSink, webhookSink } from '../../plugins/audit/sinks.js';
import { webhook } from '../../plugins/webhooks/webhook.js';
import { UserError } from '../../runtime/errors/user-error.js';
import { readFlagFile } from '../flags/file.js';
import type { ServerConfig } from '../options.js';
import { errorReason } from '../../runtime/errors/system-error.js';

const LOG_BATCHING: Batching = { bufferSize: 10_000, maxSize: 1000, maxWaitMs: 0 };

function logSink(path: string, config: ServerConfig): Sink {
  if (path === '-') return outputSink(config.auditLogFormat);
  const rotation = {
    maxBytes: config.auditLogMaxsize * 1024 * 1024,
    maxBackups: config.auditLogMaxbackup,
    maxAgeMs: config.auditLogMaxage * 86_400_000,
    compress: config.auditLogCompress,
  };
  try {
    return fileSink(path, config.auditLogFormat, rotation, config.logger);
  } catch (error) {
    throw new UserError(`--audit-log-path ${path}: ${errorReason(error)}`);
  }
}

async function webhookBackend(file: string, config: ServerConfig): Promise<Backend> {
  const { auditWebhookInitialBackoff: backoffMs } = config;
  const dial = config.egress.controlplane;
  // The four waits between five attempts come to less than ten times the first.
  const timeoutMs = Math.min(30_000 + 10 * backoffMs, 2 ** 31 - 1);
  const flag = '--audit-webhook-config-file';
  const sink = await webhookSink(webhook({ name: 'audit-webhook', flag, file, dial, backoffMs, timeoutMs }));
  const throttle = { qps: config.auditWebhookBatchThrottleQps, burst: config.auditWebhookBatchThrottleBurst };
  const batching = {
    bufferSize: config.auditWebhookBatchBufferSize,
    maxSize: config.auditWebhookBatchMaxSize,
    maxWaitMs: config.auditWebhookBatchMaxWait,
    throttle: config.auditWebhookBatchThrottleEnable ? throttle : undefined,
  };
  return backend(sink, config.auditWebhookMode, batching, config.logger);
}

export const readPolicy = (file: string) => readFlagFile('--audit-policy-file', file, parsePolicy);

/** Auditing needs both a policy and a place for events. Gives the policy's file. */
export function checkAuditFlags({
  auditPolicyFile,
  auditLogPath,
  auditWebhookConfigFile,
}: ServerConfig): string {
  if (auditPolicyFile && (auditLogPath || auditWebhookConfigFile)) return auditPolicyFile;
  const missing = auditPolicyFile ? '--audit-log-path or --audit-webhook-config-file' : '--audit-policy-file';
  throw new UserError(`nothing would be audited without ${missing}`);
}

/** It outlives reloads. */
export async function openAudit(config: ServerConfig): Promise<Audit> {
  const { auditLogPath, auditWebhookConfigFile, logger } = config;
  const policy = readPolicy(checkAuditFlags(config));
  // The webhook comes first, as it holds nothing open that a failure of the log would have to close.
  const backends = auditWebhookConfigFile ? [await webhookBackend(auditWebhookConfigFile, config)] : [];
  if (auditLogPath)
    backends.push(backend(logSink(auditLogPath, config), config.auditLogMode, LOG_BATCHING, logger));
  return audit(policy, backends, logger);
}
