export const content = (text, fingerprint = 'f') => ({ value: Buffer.from(text), fingerprint });

export const textOf = (record) => record?.value.toString();

export const summary = ({ revision, key, previous, current }) =>
  `${revision} ${key} ${textOf(previous) ?? '-'} ${textOf(current) ?? '-'}`;

export const put = (storage, key, text) => storage.guaranteedUpdate(key, async () => content(text));

export const watching = (storage, prefix, range) => storage.watch(prefix, range)[Symbol.asyncIterator]();

export async function listAll(storage, prefix, range) {
  const records = [];
  let { after } = range;
  do {
    const page = await storage.list(prefix, { ...range, after });
    if (page.records.length > range.limit) throw new Error('a page is over its limit');
    records.push(...page.records);
    after = page.next;
  } while (after !== undefined);
  return records;
}

export async function changesOf(storage, prefix, range) {
  const changes = [];
  for await (const batch of storage.watch(prefix, range)) changes.push(...batch.changes);
  return changes;
}
