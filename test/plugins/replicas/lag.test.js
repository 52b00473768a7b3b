import { expect, onTestFinished, test } from 'vitest';
import { follow } from '../../../plugins/stored/follow.js';
import { openMemoryStorage } from '../../../runtime/storage/memory.js';

const CONTENT = { value: Buffer.from('{}'), fingerprint: '' };

test.each([false, true])(
  'a lag lasts until a follower has what it missed (compacted: %s)',
  async (compacts) => {
    const storage = openMemoryStorage({ compactionInterval: 0 });
    onTestFinished(() => storage.close());
    let [known, resets] = [0, 0];
    const lag = await follow(
      storage,
      '/a/',
      { signal: new AbortController().signal },
      {
        async onReset(revision) {
          known = await storage.count('/a/', { revision });
          if (resets++ > 0) return;
          for (const name of ['1', '2', '3']) await storage.create(`/a/${name}`, CONTENT);
          if (compacts) await storage.compact(await storage.revision());
        },
        onChange: () => known++,
      },
    );
    expect(known).toBe(0);
    await lag.over();
    expect([known, resets]).toEqual([3, compacts ? 2 : 1]);
    expect(lag.over()).toBeUndefined();
  },
);
