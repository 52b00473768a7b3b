import { noSuchMethod } from '../../runtime/errors/status-error.js';
import type { Exchange, Filter } from '../../runtime/http/exchange.js';
import { closeSignal, send, sendText } from '../../runtime/http/respond.js';
import { getOwn } from '../../runtime/values/json.js';

const ROOT = '/debug/pprof';
const MAX_SECONDS = 300;

const PROFILES = {
  profile: { seconds: 30, shows: 'where the main thread spends its time', recorder: 'recordCpu' },
  heap: { seconds: 10, shows: 'what is allocated meanwhile and still held', recorder: 'recordHeap' },
} as const;

function sendIndex(ctx: Exchange): Promise<void> {
  const items = Object.entries(PROFILES).map(
    ([name, { seconds, shows }]) => `<li><a href="${name}?seconds=${seconds}">${name}</a>: ${shows}</li>`,
  );
  const page = `<!doctype html>\n<title>${ROOT}/</title>\n<p>Open a profile with go tool pprof.</p>\n<ul>\n${items.join('\n')}\n</ul>\n`;
  return send(ctx, 200, 'text/html; charset=utf-8', Buffer.from(page));
}

/** This header makes `go tool pprof` show the text. */
function refuse(ctx: Exchange, status: number, text: string): Promise<void> {
  ctx.set('x-go-pprof', '1');
  return sendText(ctx, status, `${text}\n`);
}

/** Resolves early if the client leaves or the server stops. */
function wait(ctx: Exchange, seconds: number): Promise<void> {
  const signals = [closeSignal(ctx), ...ctx.state.endings];
  return new Promise((resolve) => {
    const timer = setTimeout(finish, seconds * 1000);
    function finish() {
      clearTimeout(timer);
      for (const signal of signals) signal.removeEventListener('abort', finish);
      resolve();
    }
    for (const signal of signals) signal.addEventListener('abort', finish);
    if (signals.some(({ aborted }) => aborted)) finish();
  });
}

/** Serves `/debug/pprof/`, one profile at a time. */
export function profiling(): Filter {
  let isBusy = false;

  async function sendProfile(ctx: Exchange, name: string): Promise<void> {
    const profile = getOwn(PROFILES, name);
    if (!profile) return refuse(ctx, 404, 'Unknown profile');
    const given = ctx.state.info.query.get('seconds') || String(profile.seconds);
    const seconds = /^\d+$/.test(given) ? Number(given) : 0;
    if (seconds < 1) return refuse(ctx, 400, 'invalid value for "seconds" - must be a positive integer');
    if (seconds > MAX_SECONDS)
      return refuse(ctx, 400, `invalid value for "seconds" - must be at most ${MAX_SECONDS}`);
    if (isBusy) return refuse(ctx, 500, 'Could not enable profiling: another profile is being recorded');
    isBusy = true;
    ctx.state.isStream = true;
    ctx.state.releaseSeat?.();
    try {
      const record = (await import('./recorders.js'))[profile.recorder];
      await send(ctx, 200, 'application/octet-stream', await record(() => wait(ctx, seconds)), {
        'content-disposition': `attachment; filename="${name}"`,
        'x-content-type-options': 'nosniff',
      });
    } finally {
      isBusy = false;
    }
  }

  return (ctx, next) => {
    const { path } = ctx.state.info;
    if (path !== ROOT && !path.startsWith(`${ROOT}/`)) return next();
    if (ctx.method !== 'GET' && ctx.method !== 'HEAD') throw noSuchMethod();
    if (path === ROOT) return send(ctx, 302, 'text/plain', Buffer.alloc(0), { location: `${ROOT}/` });
    return path === `${ROOT}/` ? sendIndex(ctx) : sendProfile(ctx, path.slice(ROOT.length + 1));
  };
}
