import { messageOf } from './errors/message.js';
import { sendText } from './http/respond.js';
import { Metrics } from './metrics/metrics.js';
import type { PathHandler, Paths } from './routing/paths.js';
import type { Awaitable } from './values/json.js';
import { quote } from './values/quote.js';

export interface HealthCheck {
  readonly name: string;
  /** A check of readiness alone says nothing about whether the process should be restarted. */
  readonly readinessOnly?: boolean;
  /** Why it fails, for whoever may ask for it alone. By default, what it throws. */
  readonly failure?: string;
  /** One that throws has failed. */
  passes(): Awaitable<boolean>;
}

/** Gives nothing for a check that passes. */
async function failureOf(check: HealthCheck): Promise<string | undefined> {
  try {
    return (await check.passes()) ? undefined : (check.failure ?? 'not finished');
  } catch (error) {
    return check.failure ?? messageOf(error);
  }
}

function reportOne(check: HealthCheck): PathHandler {
  return async (ctx) => {
    const failure = await failureOf(check);
    return failure === undefined
      ? sendText(ctx, 200, 'ok')
      : sendText(ctx, 500, `internal server error: ${failure}\n`);
  };
}

function record(results: Metrics, probe: string, { name }: HealthCheck, passed: boolean): void {
  const labels = ['name', 'type'];
  const help = 'Whether a health check passed when a probe last ran it.';
  const latest = results.family({ name: 'kubernetes_healthcheck', help, labels, type: 'gauge' });
  const runs = results.counter('kubernetes_healthchecks_total', 'Runs of a health check by probes.', [
    ...labels,
    'status',
  ]);
  latest.at(name, probe).value = Number(passed);
  runs.at(name, probe, passed ? 'success' : 'error').value++;
}

function report(probe: string, checks: readonly HealthCheck[], results: Metrics): PathHandler {
  return async (ctx) => {
    const { query } = ctx.state.info;
    const excluded = new Set(query.getAll('exclude'));
    const lines: string[] = [];
    for (const check of checks) {
      if (excluded.delete(check.name)) {
        lines.push(`[+]${check.name} excluded: ok`);
        continue;
      }
      const passed = (await failureOf(check)) === undefined;
      record(results, probe, check, passed);
      lines.push(passed ? `[+]${check.name} ok` : `[-]${check.name} failed: reason withheld`);
    }
    const healthy = lines.every((line) => line.startsWith('[+]'));
    if (healthy && !query.has('verbose')) return sendText(ctx, 200, 'ok');
    if (excluded.size > 0) {
      lines.push(
        `warn: some health checks cannot be excluded: no matches for ${[...excluded].sort().map(quote).join(',')}`,
      );
    }
    lines.push(`${probe} check ${healthy ? 'passed' : 'failed'}`);
    return sendText(ctx, healthy ? 200 : 500, `${lines.join('\n')}\n`);
  };
}

/** `/healthz`, `/livez` and `/readyz`; below each, its checks one by one; and what the three have found. */
export function healthPaths(checks: readonly HealthCheck[]): Paths {
  const results = new Metrics();
  const paths: Record<string, PathHandler> = {
    '/metrics/slis': async (ctx) => (await import('./metrics/exposition.js')).sendIndicators(ctx, results),
  };
  for (const probe of ['healthz', 'livez', 'readyz']) {
    const own = checks.filter(({ readinessOnly }) => probe === 'readyz' || !readinessOnly);
    paths[`/${probe}`] = report(probe, own, results);
    for (const check of own) paths[`/${probe}/${check.name}`] = reportOne(check);
  }
  return paths;
}
