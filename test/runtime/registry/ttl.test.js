import { expect, test } from 'vitest';
import { defineKind, defineStrategy, defineVersions, newStore } from '../../../runtime/v1.js';

test.each([
  [{}, 3600],
  [{ 'notes.shop.test': 60 }, 60],
  [{ 'notes.shop.test': 0 }, undefined],
  [{ notes: 60 }, 3600],
])('with the server giving %j, an object of an hour is stored with the TTL %j', async (ttls, ttl) => {
  const kind = defineKind({
    group: 'shop.test',
    version: 'v1',
    kind: 'Note',
    dialect: 'custom',
    schema: { type: 'object' },
  });
  const { collection } = newStore(
    { now: Date.now, ttls: new Map(Object.entries(ttls)) },
    {
      kind,
      versions: defineVersions({ stored: kind }),
      plural: 'notes',
      strategy: defineStrategy({}),
      columns: [],
      ttl: 3600,
    },
  );
  const note = { apiVersion: 'shop.test/v1', kind: 'Note', metadata: { name: 'a' } };
  expect((await collection.codec.encode(note)).ttl).toBe(ttl);
});
