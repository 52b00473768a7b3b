import { sendText } from './http/respond.js';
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
    return check.failure ?? (error instanceof Error ? error.message : String(error));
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

function report(probe: string, checks: readonly HealthCheck[]): PathHandler {
  return async (ctx) => {
    const { query } = ctx.state.info;
    const excluded = new Set(query.getAll('exclude'));
    const lines: string[] = [];
    for (const check of checks) {
      if (excluded.delete(check.name)) lines.push(`[+]${check.name} excluded: ok`);
      else
        lines.push(
          (await failureOf(check)) === undefined
            ? `[+]${check.name} ok`
            : `[-]${check.name} failed: reason withheld`,
        );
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

/** `/healthz`, `/livez` and `/readyz`, and below each, its checks one by one. */
export function healthPaths(checks: readonly HealthCheck[]): Paths {
  const paths: Record<string, PathHandler> = {};
  for (const probe of ['healthz', 'livez', 'readyz']) {
    const own = checks.filter(({ readinessOnly }) => probe === 'readyz' || !readinessOnly);
    paths[`/${probe}`] = report(probe, own);
    for (const check of own) paths[`/${probe}/${check.name}`] = reportOne(check);
  }
  return paths;
}
