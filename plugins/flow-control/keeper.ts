import { repeat, type Clock } from '../../runtime/clock.js';
import type { Resource } from '../../runtime/meta/types.js';
import type { Plugin, PluginContext } from '../../runtime/plugin.js';
import type { Storage, StoredRecord } from '../../runtime/storage/storage.js';
import { follow } from '../stored/follow.js';
import { storedObject, storedRecords } from '../stored/objects.js';
import { GROUP_VERSION, type Sorts, type Stored } from './objects.js';
import { keepDefaults, markDangling } from './upkeep.js';

const PREFIX = `/registry/${GROUP_VERSION.group}/`;
const UPKEEP_INTERVAL_MS = 60_000;

function note({ schemas, levels }: Stored, key: string, record: StoredRecord | undefined): void {
  const [plural, name = ''] = key.slice(PREFIX.length).split('/');
  const objects: Map<string, Resource> = plural === 'flowschemas' ? schemas : levels;
  if (record) objects.set(name, storedObject(record));
  else objects.delete(name);
}

async function read(storage: Storage, revision: number): Promise<Stored> {
  const stored: Stored = { schemas: new Map(), levels: new Map() };
  for (const record of await storedRecords(storage, PREFIX, revision)) note(stored, record.key, record);
  return stored;
}

/** Keeps the stored objects in order, and tells `onChange` of them at the start and after each change. */
export function keeper(
  storage: Storage,
  clock: Clock,
  sorts: Sorts,
  onChange: (stored: Stored) => void,
): Plugin {
  async function postStart(context: PluginContext): Promise<void> {
    const { client, logger, signal } = context;
    // A refusal, as by an admission plugin, must not keep the server from starting.
    const report = (error: unknown) => {
      if (!signal.aborted) logger.error('could not keep the flow-control objects in order', { error });
    };
    let stored = await read(storage, await storage.revision());
    await keepDefaults(storage, client, sorts, stored, clock.now()).catch(report);

    let marking = Promise.resolve();
    let isMarkingDue = false;
    function markSoon() {
      if (isMarkingDue) return;
      isMarkingDue = true;
      marking = marking.then(async () => {
        isMarkingDue = false;
        if (!signal.aborted) await markDangling(client, stored, clock.now()).catch(report);
      });
    }
    await follow(storage, PREFIX, context, {
      async onReset(revision) {
        stored = await read(storage, revision);
        onChange(stored);
        markSoon();
      },
      onChange(key, current) {
        note(stored, key, current);
        onChange(stored);
        markSoon();
      },
    });
    const upkeep = () =>
      keepDefaults(storage, client, sorts, stored, clock.now()).catch(report).then(markSoon);
    repeat(clock, UPKEEP_INTERVAL_MS, signal, upkeep);
  }
  return { name: 'priority-and-fairness-config-producer', postStart };
}
