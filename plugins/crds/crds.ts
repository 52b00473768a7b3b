import type { Filter } from '../../runtime/http/exchange.js';
import type { Plugin, PluginContext } from '../../runtime/plugin.js';
import { isCompacted } from '../../runtime/registry/revisions.js';
import type { Scheme } from '../../runtime/scheme.js';
import { lazy } from '../../runtime/values/lazy.js';
import { Lag } from '../stored/lag.js';
import type { WhileLeading } from '../replicas/leadership.js';
import { storedRecords } from '../stored/objects.js';
import { Catalog, CRD_PREFIX } from './catalog.js';
import { Webhooks, type Dialing } from '../webhooks/client.js';
import { persevere } from './persevere.js';
import { Reconciler } from './reconciler.js';

export interface CustomResources {
  /** Comes before the plugins that look at what is served. */
  readonly plugin: Plugin;
  /** Holds back a request that comes before the CRDs are served as they are stored. */
  readonly gate: Filter;
}

/** Serves the kinds of CustomResourceDefinitions, unless that kind is itself turned off. */
export function customResources(
  scheme: Scheme,
  dialing: Dialing,
  whileLeading: WhileLeading,
): CustomResources {
  const { storage } = scheme.backend;
  const enabled = scheme.isFixed({ group: 'apiextensions.k8s.io', plural: 'customresourcedefinitions' });
  const webhooks = new Webhooks(dialing);
  const lag = new Lag();
  const catalog = new Catalog(scheme, webhooks, lag);
  let loaded = !enabled;
  let hasRun = false;

  async function load() {
    const revision = await storage.revision();
    const entries = catalog.reset(await storedRecords(storage, CRD_PREFIX, revision));
    loaded = true;
    return { revision, entries };
  }
  const firstLoad = lazy(load);

  async function postStart(context: PluginContext): Promise<void> {
    const { logger, signal } = context;
    let start: ReturnType<typeof load> | undefined = hasRun ? load() : firstLoad();
    hasRun = true;
    await start;

    // Every replica serves CRDs, and the leader writes about them.
    let reconciler: Reconciler | undefined;
    await whileLeading(signal, (term) => {
      reconciler = new Reconciler(scheme, { ...context, signal: term });
      for (const entry of catalog.entries()) reconciler.reconcile(entry);
    });

    async function follow(): Promise<void> {
      const loading = start ?? load();
      start = undefined;
      const { revision, entries } = await loading;
      for (const entry of entries) reconciler?.reconcile(entry);
      for await (const { changes } of storage.watch(CRD_PREFIX, {
        after: revision,
        signal,
        onIdle: lag.note,
      })) {
        const touched = changes.flatMap(({ key, current }) =>
          current ? catalog.put(current) : catalog.remove(key),
        );
        for (const entry of new Set(touched)) reconciler?.reconcile(entry);
      }
    }
    signal.addEventListener('abort', () => webhooks.close());
    void persevere(signal, follow, (error) => {
      if (isCompacted(error)) return;
      lag.note(true);
      logger.error('could not follow the CRDs', { error });
    }).then(() => lag.note(true));
  }

  return {
    plugin: { name: 'start-apiextensions-controllers', postStart: enabled ? postStart : undefined },
    gate: (_ctx, next) => (loaded ? (lag.over()?.then(next) ?? next()) : firstLoad().then(next)),
  };
}
