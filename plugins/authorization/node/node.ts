import type { User } from '../../../runtime/access.js';
import type { PluginContext } from '../../../runtime/plugin.js';
import type { Storage } from '../../../runtime/storage/storage.js';
import { lazy } from '../../../runtime/values/lazy.js';
import { quote } from '../../../runtime/values/quote.js';
import type { Mode } from '../union.js';
import type { Decide } from './decide.js';

const PREFIX = 'system:node:';

function nodeNameOf({ name, groups }: User): string | undefined {
  return name.startsWith(PREFIX) && groups.includes('system:nodes') ? name.slice(PREFIX.length) : undefined;
}

/** Gives each kubelet what it needs to run its own pods. Nothing more is loaded until a node asks. */
export function nodeMode(storage: Storage): Mode {
  let running: { signal: AbortSignal; load(): Promise<Decide> } | undefined;
  function postStart(context: PluginContext): void {
    const load = lazy(async () => (await import('./decide.js')).decider(storage, context));
    running = { signal: context.signal, load };
  }
  return {
    plugins: [{ name: 'node-authorizer', postStart }],
    authorize({ user, verb, resource }) {
      const node = nodeNameOf(user);
      if (node === '') return { decision: 'none', reason: `unknown node for user ${quote(user.name)}` };
      if (node === undefined || !resource) return { decision: 'none' };
      if (!running || running.signal.aborted)
        return { decision: 'none', error: 'the node authorizer is not running' };
      return running.load().then((decide) => decide({ ...resource, node, verb }));
    },
    rulesFor(user) {
      const incomplete = nodeNameOf(user) !== undefined;
      const error = incomplete ? 'node authorizer does not support user rule resolution' : undefined;
      return { resourceRules: [], nonResourceRules: [], incomplete, error };
    },
  };
}
