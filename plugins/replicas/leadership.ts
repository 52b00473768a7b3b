import type { Plugin } from '../../runtime/plugin.js';
import type { Awaitable } from '../../runtime/values/json.js';

/** Begins what only one server of a store may do at a time. It must end once `term` aborts. */
export type Duty = (term: AbortSignal) => Awaitable<void>;

/** Calls `duty` each time that this server comes to lead, until the signal aborts. */
export type WhileLeading = (signal: AbortSignal, duty: Duty) => Awaitable<void>;

/** For a server that has its store to itself. */
export const alwaysLeading: WhileLeading = (signal, duty) => duty(signal);

/** The plugin starts anew with each term. */
export const onLeader = (whileLeading: WhileLeading, plugin: Pick<Plugin, 'name' | 'postStart'>): Plugin => ({
  name: plugin.name,
  postStart: (context) =>
    whileLeading(context.signal, (signal) => plugin.postStart?.({ ...context, signal })),
});
