import type { AdmissionRequest } from '../admission.js';
import { ADMISSION_SECONDS } from './buckets.js';
import type { Family, Metrics, Series } from './metrics.js';

type Operation = AdmissionRequest['operation'];

export type AdmissionTimer = (operation: Operation, rejected: boolean, milliseconds: number) => void;

const LABELS = ['type', 'operation', 'rejected'];

function timer(family: Family, ...labels: string[]): AdmissionTimer {
  const admitted: Partial<Record<Operation, Series>> = {};
  return (operation, rejected, milliseconds) => {
    const series = rejected
      ? family.at(...labels, operation, 'true')
      : (admitted[operation] ??= family.at(...labels, operation, 'false'));
    series.observe(milliseconds / 1000);
  };
}

/** Timers for a whole step of admission, and for each plugin's part in it. */
export function admissionTimers(metrics: Metrics, type: 'admit' | 'validate') {
  const steps = metrics.histogram(
    'apiserver_admission_step_admission_duration_seconds',
    'How long all mutating, or all validating, plugins took.',
    LABELS,
    ADMISSION_SECONDS,
  );
  const plugins = metrics.histogram(
    'apiserver_admission_controller_admission_duration_seconds',
    'How long each admission plugin took.',
    ['name', ...LABELS],
    ADMISSION_SECONDS,
  );
  return { step: timer(steps, type), plugin: (name: string) => timer(plugins, name, type) };
}
