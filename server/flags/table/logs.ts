import * as values from '../values.js';

/** The log and the audit trail. */
export const logsFlags = {
  // Logs
  loggingFormat: {
    placeholder: 'name',
    description: 'text, or json for an object on each line',
    default: 'text',
    ...values.oneOf('text', 'json'),
  },
  v: {
    placeholder: 'level',
    description: 'how much is logged; from 3, a line for each request',
    default: '0',
    ...values.count,
    // Of `-v=3`, the command line's parser leaves the sign in the value.
    parse: (text) => values.count.parse(text.replace(/^=/, '')),
  },

  // Audit
  auditPolicyFile: {
    placeholder: 'file',
    description: 'an audit.k8s.io/v1 Policy, which says what is recorded of which requests',
    ...values.path,
  },
  auditLogPath: {
    placeholder: 'file',
    description: 'where audit events are written; - is standard output',
    ...values.path,
    parse: (text) => (text === '-' ? text : values.path.parse(text)),
  },
  auditLogFormat: {
    placeholder: 'name',
    description: 'json, or legacy for a short line of text',
    default: 'json',
    ...values.oneOf('json', 'legacy'),
  },
  auditLogMaxsize: {
    placeholder: 'megabytes',
    description: 'the size at which the audit log is rotated; 0 is never',
    default: '100',
    ...values.count,
  },
  auditLogMaxbackup: {
    placeholder: 'count',
    description: 'how many rotated audit logs are kept; 0 keeps all',
    default: '100',
    ...values.count,
  },
  auditLogMaxage: {
    placeholder: 'days',
    description: 'how long rotated audit logs are kept; 0 is for ever',
    default: '366',
    ...values.count,
  },
  auditLogCompress: {
    description: 'compress rotated audit logs with gzip',
    default: 'false',
    ...values.onOrOff,
  },
  auditLogMode: {
    placeholder: 'mode',
    description: 'batch, blocking, or blocking-strict, which refuses a request that cannot be logged',
    default: 'blocking',
    ...values.oneOf('batch', 'blocking', 'blocking-strict'),
  },
  auditWebhookConfigFile: {
    placeholder: 'file',
    description: 'a kubeconfig that names the server to which audit events are posted',
    ...values.path,
  },
  auditWebhookMode: {
    placeholder: 'mode',
    description: 'as --audit-log-mode, for the webhook',
    default: 'batch',
    ...values.oneOf('batch', 'blocking', 'blocking-strict'),
  },
  auditWebhookInitialBackoff: {
    placeholder: 'duration',
    description: 'the first wait before audit events are posted again',
    default: '10s',
    ...values.duration,
  },
  auditWebhookBatchBufferSize: {
    placeholder: 'count',
    description: 'how many audit events may wait; later ones are dropped',
    default: '10000',
    ...values.positiveCount,
  },
  auditWebhookBatchMaxSize: {
    placeholder: 'count',
    description: 'the most audit events in one batch',
    default: '400',
    ...values.positiveCount,
  },
  auditWebhookBatchMaxWait: {
    placeholder: 'duration',
    description: 'how long a batch that is not full waits',
    default: '30s',
    ...values.duration,
  },
  auditWebhookBatchThrottleEnable: {
    description: 'limit the rate of batches',
    default: 'true',
    ...values.onOrOff,
  },
  auditWebhookBatchThrottleQps: {
    placeholder: 'number',
    description: 'the most batches a second, on average',
    default: '10',
    expected: 'a number from 0.001 up',
    parse: (text) => (/^[\d.]{1,20}$/.test(text) && Number(text) >= 0.001 ? Number(text) : undefined),
  },
  auditWebhookBatchThrottleBurst: {
    placeholder: 'count',
    description: 'how many batches may go without a pause after a quiet time',
    default: '15',
    ...values.positiveCount,
  },
} as const satisfies Record<string, values.Flag<unknown>>;
