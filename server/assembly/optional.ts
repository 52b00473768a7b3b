import type { TestMode } from '../../plugins/faults/test-mode.js';
import type { Scheme } from '../../runtime/scheme.js';
import type { ServerConfig } from '../options.js';
import type { Defer } from '../shutdown.js';

async function loadAdmissionConfigs({ admissionControlConfigFile: file }: ServerConfig) {
  return file ? (await import('../config-files/admission.js')).readAdmissionConfig(file) : undefined;
}

async function startAudit(config: ServerConfig, defer: Defer) {
  if (!config.auditPolicyFile && !config.auditLogPath && !config.auditWebhookConfigFile) return undefined;
  const audit = await (await import('../access/audit.js')).openAudit(config);
  defer(audit.close);
  return audit;
}

async function startTracer({ tracingConfigFile: file, egress, logger }: ServerConfig, defer: Defer) {
  if (!file) return undefined;
  const config = (await import('../config-files/tracing.js')).readTracingConfig(file);
  const { startTracing } = await import('../../plugins/tracing/tracing.js');
  const tracing = await startTracing(config, egress.controlplane, logger);
  defer(tracing.close);
  return tracing;
}

async function loadTestFilters(testMode: TestMode) {
  const { testFilters } = await import('../../plugins/faults/test-mode.js');
  return (scheme: Scheme) => testFilters(testMode, scheme);
}

/** The ingredients whose code is loaded only if a flag or a test mode asks for them. */
export async function openOptional(config: ServerConfig, defer: Defer, testMode: TestMode | undefined) {
  return {
    admissionConfigs: await loadAdmissionConfigs(config),
    audit: await startAudit(config, defer),
    tracer: await startTracer(config, defer),
    testMode,
    testFilters: testMode && (await loadTestFilters(testMode)),
  };
}
