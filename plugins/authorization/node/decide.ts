import type { Verdict } from '../../../runtime/access.js';
import type { PluginContext } from '../../../runtime/plugin.js';
import type { Storage } from '../../../runtime/storage/storage.js';
import { lazy } from '../../../runtime/values/lazy.js';
import { Feed } from '../../stored/feed.js';
import { Graph } from './graph.js';
import { rulingOn, type NodeRequest } from './rules.js';

export type Decide = (request: NodeRequest) => Promise<Verdict>;

/** A decision takes in every write that came before it. Storage is first read when one depends on it. */
export function decider(storage: Storage, { logger, signal }: PluginContext): Decide {
  const graph = new Graph();
  const feed = lazy(() => {
    const started = new Feed();
    started.subscribe(graph);
    void started.run(storage, logger, signal);
    return started;
  });
  return async (request) => {
    const ruling = rulingOn(request);
    if (ruling !== 'if-related') return ruling;
    await feed().reachPresent();
    const { node, plural, namespace, name } = request;
    return graph.relates(node, plural, namespace, name)
      ? { decision: 'allow' }
      : { decision: 'none', reason: `no relationship found between node '${node}' and this object` };
  };
}
