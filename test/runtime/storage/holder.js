// Holds a data folder from another process: node holder.js MODULE FOLDER [hold | write | fill]
const [module, folder, task] = process.argv.slice(2);
const { openLmdbStorage } = await import(module);
const report = (message) => new Promise((resolve) => process.send(message, resolve));
const content = (size) => ({ value: Buffer.alloc(size, 'x'), fingerprint: 'f' });

const TASKS = {
  hold: async () => {},

  /** Reports each acknowledged write, until it is killed. */
  write: (storage) =>
    Promise.all(
      Array.from({ length: 8 }, async (_, writer) => {
        for (let i = 0; ; i++) {
          const key = `/a/${writer}-${i % 20}`;
          const { revision } = await storage.guaranteedUpdate(key, async () => content(2000));
          await report({ key, revision });
        }
      }),
    ),

  /** Writes more than the file may hold, between two writes that fit. */
  async fill(storage) {
    const outcome = (key, size) =>
      storage.create(key, content(size)).then(
        ({ revision }) => revision,
        () => 'failed',
      );
    const watch = storage.watch('/a/', { after: 1, until: 3 });
    const outcomes = [await outcome('/a/1', 10), await outcome('/a/2', 3e6), await outcome('/a/2', 10)];
    const seen = [];
    for await (const { changes } of watch) seen.push(...changes.map(({ current }) => current.value.length));
    await storage.close();
    await report({ outcomes, seen });
  },
};

// Stays until its parent goes.
process.on('disconnect', () => process.exit());
const compactionInterval = task === 'fill' ? 0 : 20;
const storage = await openLmdbStorage(folder, { compactionInterval }).catch((error) =>
  report({ refused: error.message }),
);
if (storage) {
  await report({ opened: true });
  await TASKS[task](storage);
}
