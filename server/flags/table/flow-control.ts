import * as values from '../values.js';

/** How many requests run at once. */
export const flowControlFlags = {
  enablePriorityAndFairness: {
    description: 'queue requests fairly, by FlowSchemas and priority levels, in place of two plain limits',
    default: 'true',
    ...values.onOrOff,
  },
  maxRequestsInflight: {
    placeholder: 'number',
    description:
      'with its mutating twin, the seats to share out; without fairness, the most reads at once, or 0 for any',
    default: '400',
    ...values.count,
  },
  maxMutatingRequestsInflight: {
    placeholder: 'number',
    description: 'more seats to share out; without fairness, the most writes at once, or 0 for any',
    default: '200',
    ...values.count,
  },
} as const satisfies Record<string, values.Flag<unknown>>;
