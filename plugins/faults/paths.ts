import { badRequest, noSuchMethod, noSuchPath, notFound } from '../../runtime/errors/status-error.js';
import { readBody } from '../../runtime/http/body.js';
import type { Exchange } from '../../runtime/http/exchange.js';
import { sendStatus, sendValue } from '../../runtime/negotiation/reply.js';
import { getOwn } from '../../runtime/values/json.js';
import { FaultError } from './fault.js';
import type { FaultHandle, Faults } from './faults.js';
import type { RequestLog } from './request-log.js';

export const TESTING_PREFIX = '/testing/';

type Methods = Record<string, () => Promise<void>>;

const show = ({ id, fault, fired }: FaultHandle) => ({ id, fault, fired });

/** The body is JSON whatever its type says, since `kubectl create --raw` names none. */
async function add(ctx: Exchange, faults: Faults): Promise<void> {
  const body = (await readBody(ctx.req)).toString();
  try {
    await sendValue(ctx, 201, show(faults.inject(JSON.parse(body))));
  } catch (error) {
    if (error instanceof SyntaxError) throw badRequest(`the fault is not JSON: ${error.message}`);
    throw error instanceof FaultError ? badRequest(error.message) : error;
  }
}

function methodsAt(ctx: Exchange, faults: Faults, requests: RequestLog | undefined): Methods {
  const [collection, id, ...rest] = ctx.state.info.path.slice(TESTING_PREFIX.length).split('/');
  const clear = (what: { clear(): void }) => () => {
    what.clear();
    return sendStatus(ctx, 200, { kind: 'Status', apiVersion: 'v1', metadata: {}, status: 'Success' });
  };
  if (collection === 'requests' && id === undefined && requests)
    return { GET: () => sendValue(ctx, 200, { items: requests.list() }), DELETE: clear(requests) };
  if (collection !== 'faults' || rest.length > 0) throw noSuchPath();
  if (id === undefined) {
    return {
      GET: () => sendValue(ctx, 200, { items: faults.list().map(show) }),
      POST: () => add(ctx, faults),
      DELETE: clear(faults),
    };
  }
  const handle = faults.list().find((each) => each.id === id);
  if (!handle) throw notFound({ group: '', plural: 'faults' }, id);
  return {
    GET: () => sendValue(ctx, 200, show(handle)),
    DELETE() {
      handle.remove();
      return sendValue(ctx, 200, show(handle));
    },
  };
}

/** Serves an authorized request below `TESTING_PREFIX`. Of the default roles, only cluster-admin gets here. */
export function serveTesting(ctx: Exchange, faults: Faults, requests: RequestLog | undefined): Promise<void> {
  const serve = getOwn(methodsAt(ctx, faults, requests), ctx.method);
  if (!serve) throw noSuchMethod();
  return serve();
}
