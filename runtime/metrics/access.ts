import type { Authenticator, Authorizer } from '../access.js';
import { cached } from '../values/lazy.js';
import { ACCESS_SECONDS } from './buckets.js';
import { secondsSince, type Metrics, type Series } from './metrics.js';

const RESULTS = { allow: 'allowed', deny: 'denied', none: 'no-opinion' };

/** Gives a function that records the result of an attempt that began at `start`. */
function recorder(metrics: Metrics, what: string, counterName: string) {
  const attempts = metrics.counter(counterName, `Attempts at ${what}.`, ['result']);
  const durations = metrics.histogram(
    `${what}_duration_seconds`,
    `How long ${what} took.`,
    ['result'],
    ACCESS_SECONDS,
  );
  const known = new Map<string, readonly [Series, Series]>();
  const find = (result: string) => [attempts.at(result), durations.at(result)] as const;
  return (result: string, start: number) => {
    const [count, duration] = cached(known, result, find);
    count.value++;
    duration.observe(secondsSince(start));
  };
}

/** Adds no promise to an answer that comes at once. */
function measured<In, Out>(
  ask: (input: In) => Out | Promise<Out>,
  resultOf: (output: Out) => string,
  record: ReturnType<typeof recorder>,
): (input: In) => Out | Promise<Out> {
  function answered(output: Out, start: number): Out {
    record(resultOf(output), start);
    return output;
  }
  function failed(error: unknown, start: number): never {
    record('error', start);
    throw error;
  }
  return (input) => {
    const start = performance.now();
    try {
      const output = ask(input);
      if (!(output instanceof Promise)) return answered(output, start);
      return output.then(
        (value) => answered(value, start),
        (error: unknown) => failed(error, start),
      );
    } catch (error) {
      return failed(error, start);
    }
  };
}

export const measuredAuthenticator = (authenticate: Authenticator, metrics: Metrics): Authenticator =>
  measured(
    authenticate,
    (user) => (user ? 'success' : 'failure'),
    recorder(metrics, 'authentication', 'authentication_attempts'),
  );

export const measuredAuthorizer = (authorize: Authorizer, metrics: Metrics): Authorizer =>
  measured(
    authorize,
    ({ decision, error }) => (error && decision !== 'allow' ? 'error' : RESULTS[decision]),
    recorder(metrics, 'authorization', 'authorization_attempts_total'),
  );
