import { text } from 'node:stream/consumers';
import { Faults } from '../../plugins/faults/faults.js';
import { RequestLog } from '../../plugins/faults/request-log.js';
import type { Harness } from '../harness.js';
import type { ServerConfig } from '../options.js';
import { runServer } from '../server.js';
import { Activity } from './activity.js';
import { MovableClock } from './clock.js';
import { capture, restore, type State } from './state.js';
import { cuttable, openStore, removeExpired } from './store.js';
import { Tokens } from './users.js';

/** Local APIServices are written a little later, or else when any is read. */
const AN_API_SERVICE = '/apis/apiregistration.k8s.io/v1/apiservices/v1.';

export type Rig = Awaited<ReturnType<typeof startRig>>;

/** A server, with a hold on its time and on its store. Calls must not overlap. */
export async function startRig(config: ServerConfig, seed: State | undefined) {
  const [clock, activity, tokens] = [new MovableClock(), new Activity(), new Tokens()];
  const [faults, requests] = [new Faults(), new RequestLog()];
  const store = openStore(config, clock);
  let way: ReturnType<typeof cuttable> | undefined;
  let hasRoles = seed !== undefined;
  await Promise.all([...(seed ?? [])].map(([key, content]) => store.create(key, content)));
  const harness: Harness = {
    store,
    hasRoles: () => hasRoles,
    authenticate: tokens.authenticate,
    view: (storage) => (way = cuttable(storage, activity)).view,
    track: activity.track,
  };
  const server = await runServer({ ...config, clock, harness }, { faults, requests }).catch(
    (error: unknown) => {
      clock.stop();
      throw error;
    },
  );
  const { storage } = server;
  hasRoles = true;

  async function snapshot() {
    const wasAtRest = await activity.settle();
    await text((await server.ownClient.send({ method: 'GET', path: AN_API_SERVICE })).body);
    const isAtRest = wasAtRest && (await activity.settle());
    const revision = await storage.revision();
    return { state: await capture(storage, revision, clock.now()), revision, isAtRest };
  }

  /** All that was derived from the objects, from caches to queues, goes with the old assembly. */
  async function reset(state: State): Promise<void> {
    let restored = 0;
    faults.clear();
    await server.restart(
      async () => {
        await way?.cut();
        await restore(storage, state);
        restored = await storage.revision();
      },
      async () => {
        // A start makes default objects again, which the snapshot may lack.
        if ((await storage.revision()) !== restored) await restore(storage, state);
        await activity.settle();
        requests.clear();
      },
    );
  }

  async function advance(duration: number | string): Promise<void> {
    await clock.advance(duration);
    await removeExpired(store, clock.now());
    await activity.settle();
  }

  function close(): Promise<void> {
    clock.stop();
    return server.close();
  }

  return { server, faults, requests, tokens, now: clock.now, snapshot, reset, advance, close };
}
