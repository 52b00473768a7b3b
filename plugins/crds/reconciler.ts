import { text } from 'node:stream/consumers';
import { messageOf } from '../../runtime/errors/message.js';
import { CLEANUP_FINALIZER, withCondition, type Condition } from '../../runtime/model/crd-conventions.js';
import type { PluginContext } from '../../runtime/plugin.js';
import type { Scheme } from '../../runtime/scheme.js';
import { deepEqual, type JsonObject } from '../../runtime/values/json.js';
import { cached } from '../../runtime/values/lazy.js';
import type { Entry } from './catalog.js';
import { conditionsOf, TERMINATING } from './conditions.js';
import { persevere } from './persevere.js';
import { purge } from './purge.js';

const CRDS = '/apis/apiextensions.k8s.io/v1/customresourcedefinitions';
const NO_NAMES = { singular: null, listKind: null, shortNames: null, categories: null };

interface Work {
  /** Ends with the CRD, or with the server. */
  readonly stop: AbortController;
  writing?: boolean;
  outdated?: boolean;
  terminating?: Condition;
}

/** Writes what has been decided about each CRD into its status, and sees deletions through. */
export class Reconciler {
  readonly #scheme: Scheme;
  readonly #context: PluginContext;
  readonly #work = new Map<Entry, Work>();

  constructor(scheme: Scheme, context: PluginContext) {
    this.#scheme = scheme;
    this.#context = context;
    context.signal.addEventListener('abort', () => this.#work.forEach(({ stop }) => stop.abort()));
  }

  reconcile(entry: Entry): void {
    if (entry.removed || this.#context.signal.aborted) {
      this.#work.get(entry)?.stop.abort();
      this.#work.delete(entry);
      return;
    }
    const work = cached(this.#work, entry, (): Work => ({ stop: new AbortController() }));
    const { deletionTimestamp, finalizers } = entry.crd.metadata;
    if (deletionTimestamp && finalizers?.includes(CLEANUP_FINALIZER) && !work.terminating) {
      this.#beginDeletion(entry, work);
    }
    work.outdated = true;
    if (!work.writing) void this.#keepWriting(entry, work);
  }

  #beginDeletion(entry: Entry, work: Work): void {
    const reach = (stage: Condition) => {
      work.terminating = stage;
      this.reconcile(entry);
    };
    if (this.#scheme.isFixed(entry.resource)) return reach(TERMINATING.shadowed);
    if (!entry.established) return reach(TERMINATING.unserved);
    work.terminating = TERMINATING.inProgress;
    const { signal } = work.stop;
    void persevere(
      signal,
      () => purge(this.#scheme.backend.storage, entry, signal).then(() => reach(TERMINATING.completed)),
      (error) => reach(TERMINATING.failed(messageOf(error))),
    );
  }

  async #keepWriting(entry: Entry, work: Work): Promise<void> {
    work.writing = true;
    while (work.outdated) {
      work.outdated = false;
      await persevere(
        work.stop.signal,
        () => this.#write(entry, work),
        (error) => this.#context.logger.error('could not update a CRD', { name: entry.name, error }),
      );
    }
    work.writing = false;
  }

  /** Makes one write at most. Its change comes back through the watch, which leads to the next. */
  async #write(entry: Entry, { terminating }: Work): Promise<void> {
    const { metadata, status } = entry.crd;
    const now = this.#scheme.backend.now();
    const conditions = [...conditionsOf(entry), ...(terminating ? [terminating] : [])].reduce(
      (all: Condition[], condition) => withCondition(all, condition, now),
      status?.conditions ?? [],
    );
    const names = Object.fromEntries(Object.entries(entry.accepted).filter(([, name]) => name !== undefined));
    if (!deepEqual(conditions, status?.conditions) || !deepEqual(names, status?.acceptedNames)) {
      await this.#patch(entry, '/status', {}, { conditions, acceptedNames: { ...NO_NAMES, ...names } });
    } else if (terminating?.status === 'False' && metadata.finalizers?.includes(CLEANUP_FINALIZER)) {
      await this.#patch(entry, '', {
        finalizers: metadata.finalizers.filter((name) => name !== CLEANUP_FINALIZER),
      });
    }
  }

  async #patch({ name, crd }: Entry, subresource: string, metadata: JsonObject, status?: JsonObject) {
    const response = await this.#context.client.send({
      method: 'PATCH',
      path: `${CRDS}/${name}${subresource}?fieldManager=kube-apiserver`,
      headers: { 'content-type': 'application/merge-patch+json' },
      body: JSON.stringify({
        metadata: { ...metadata, resourceVersion: crd.metadata.resourceVersion },
        status,
      }),
    });
    const answer = await text(response.body);
    // A conflict or a 404 means that the watch has a later change to bring.
    if (![200, 404, 409].includes(response.status)) throw new Error(answer);
  }
}
