import type { Client } from '../../runtime/client/client.js';
import { UserError } from '../../runtime/errors/user-error.js';
import { lazy } from '../../runtime/values/lazy.js';
import { readCrdSources, type CrdInput } from './crd-sources.js';
import { KubeconfigFiles } from './kubeconfig-files.js';
import { configOf, type TestServerOptions } from './options.js';
import { startRig, type Rig } from './rig.js';
import { findSeed, keepSeed, seedKey } from './seeds.js';
import type { State } from './state.js';
import type { Snapshot, TestServer } from './test-server.js';
import { checkUser, type TestUser, type UserOptions } from './users.js';

function testServer(rig: Rig, initial: State): TestServer {
  const { server, faults, requests } = rig;
  const files = new KubeconfigFiles();
  const states = new WeakMap<Snapshot, State>();
  let last: Promise<unknown> = Promise.resolve();
  let resetting: Promise<unknown> | undefined;
  let closing: Promise<void> | undefined;

  /** Not an error of the connection, so that watches and informers end instead of trying again. */
  function checkOpen(): void {
    if (closing) throw new UserError('the test server is closed');
  }

  async function inTurn<T>(action: () => Promise<T>): Promise<T> {
    checkOpen();
    const result = last.then(action);
    last = result.catch(() => {});
    return result;
  }

  function accessBy(kubeconfig: string, namespace: string, open: () => Client | Promise<Client>) {
    const send: Client['send'] = async (request) => {
      await resetting;
      checkOpen();
      return (await open()).send(request);
    };
    function kubeconfigFile(): string {
      checkOpen();
      return files.pathOf(kubeconfig);
    }
    return { client: { namespace, send }, kubeconfig, kubeconfigFile };
  }

  async function user(name: string, options: UserOptions = {}): Promise<TestUser> {
    checkUser(name, options);
    const { groups = [], namespace } = options;
    await inTurn(async () => (await import('./grant.js')).grant(server.ownClient, name, options));
    const token = rig.tokens.issue({ name, groups: [...groups] });
    const kubeconfig = server.kubeconfigOf({ token, user: name, namespace });
    const open = lazy(async () => (await import('../../runtime/client/connect.js')).connect({ kubeconfig }));
    return { name, ...accessBy(kubeconfig, namespace ?? 'default', open) };
  }

  async function snapshot(): Promise<Snapshot> {
    const { state, revision } = await inTurn(rig.snapshot);
    const taken = { resourceVersion: String(revision) };
    states.set(taken, state);
    return taken;
  }

  async function reset(to?: Snapshot): Promise<void> {
    const state = to === undefined ? initial : states.get(to);
    if (!state) throw new UserError("reset takes what this server's snapshot() resolved with");
    await inTurn(() => {
      const done = rig.reset(state);
      resetting = done.catch(() => {});
      return done;
    });
  }

  const close = () => (closing ??= last.then(rig.close).finally(() => files.remove()));

  return {
    url: server.url,
    ...accessBy(server.kubeconfig, 'default', () => server.client),
    clock: { now: () => new Date(rig.now()), advance: (duration) => inTurn(() => rig.advance(duration)) },
    faults,
    requests,
    user,
    snapshot,
    reset,
    close,
    [Symbol.asyncDispose]: close,
  };
}

async function firstState(rig: Rig, crds: readonly CrdInput[], key: string | undefined): Promise<State> {
  if (crds.length > 0) await (await import('./install-crds.js')).installCrds(rig.server.ownClient, crds);
  const { state, isAtRest } = await rig.snapshot();
  if (isAtRest) keepSeed(key, state);
  return state;
}

/** Starts a server in this process, in memory and on a free port. Resolves once it is ready and its CRDs are established. */
export async function startServer(options: TestServerOptions = {}): Promise<TestServer> {
  const config = await configOf(options);
  const crds = readCrdSources(options.crds);
  const key = seedKey(config, crds);
  const seed = findSeed(key);
  const rig = await startRig(config, seed);
  try {
    return testServer(rig, seed ?? (await firstState(rig, crds, key)));
  } catch (error) {
    await rig.close();
    throw error;
  }
}
