import { StatusError } from '../../../runtime/errors/status-error.js';
import { WEBHOOK_SECONDS } from '../../../runtime/metrics/buckets.js';
import { secondsSince, type Metrics } from '../../../runtime/metrics/metrics.js';
import type { Call } from './caller.js';
import { CallFailure } from './failure.js';

const PREFIX = 'apiserver_admission_webhook_';
const LABELS = ['name', 'type', 'operation'];
/** A webhook may name any code. */
const HIGHEST_CODE = 600;

/** Gives a function that records a call which began at `start`, and what it threw, if anything. */
export function webhookMetrics(metrics: Metrics) {
  const durations = metrics.histogram(
    `${PREFIX}admission_duration_seconds`,
    'How long each admission webhook took.',
    [...LABELS, 'rejected'],
    WEBHOOK_SECONDS,
  );
  const rejections = metrics.counter(
    `${PREFIX}rejection_count`,
    'Requests that a webhook, or its failure, refused.',
    [...LABELS, 'error_type', 'rejection_code'],
  );
  const forgiven = metrics.counter(
    `${PREFIX}fail_open_count`,
    'Failed calls that the failure policy forgave.',
    ['name', 'type'],
  );

  return ({ webhook, request }: Call, mutates: boolean, start: number, error?: unknown): void => {
    const type = mutates ? 'admit' : 'validating';
    const labels = [webhook.name, type, request.operation];
    const isForgiven = error instanceof CallFailure && webhook.failurePolicy === 'Ignore';
    const isRejected = error !== undefined && !isForgiven;
    durations.at(...labels, String(isRejected)).observe(secondsSince(start));
    if (isForgiven) forgiven.at(webhook.name, type).value++;
    else if (error instanceof StatusError)
      rejections.at(...labels, 'no_error', String(Math.min(error.code, HIGHEST_CODE))).value++;
    else if (isRejected)
      rejections.at(
        ...labels,
        error instanceof CallFailure ? 'calling_webhook_error' : 'apiserver_internal_error',
        '0',
      ).value++;
  };
}
