import { describe, expect, test } from 'vitest';
import {
  finalizerWarnings,
  removeDuplicateOwners,
  validateFinalizerName,
  validateMetadata,
  validateMetadataUpdate,
} from '../../../runtime/meta/validation.js';

const custom = { nameFormat: 'dns-subdomain', namespaced: true, dialect: 'custom' };
const builtin = { ...custom, dialect: 'builtin' };
const base = { name: 'a', namespace: 'default' };
const owner = { apiVersion: 'v1', kind: 'K', name: 'n', uid: 'u' };
const rival = { ...owner, name: 'm', controller: true };

const lines = (errors) => errors.map(({ field, message }) => `${field}: ${message}`);
const create = (metadata, rules = custom) => lines(validateMetadata({ ...base, ...metadata }, rules));
const update = (metadata, old, rules = custom) =>
  lines(validateMetadataUpdate({ ...base, ...old, ...metadata }, { ...base, ...old }, rules));

describe('on create', () => {
  test('full and valid metadata passes', () => {
    const metadata = {
      generateName: 'a-',
      labels: { 'example.com/Tier': '' },
      annotations: { 'Example.com/Note': 'any / text' },
      finalizers: ['example.com/hold', 'orphan'],
      ownerReferences: [owner, rival],
      managedFields: [{ manager: 'me', operation: 'Apply', fieldsType: 'FieldsV1' }],
    };
    expect(create(metadata, builtin)).toEqual([]);
  });

  test.each([
    [{ name: '' }, 'name: Required value: name or generateName is required'],
    [{ name: 'A' }, 'name: Invalid value: "A": a lowercase RFC 1123 subdomain'],
    [{ generateName: 'Job-' }, 'generateName: Invalid value: "Job-"'],
    [{ namespace: '' }, 'namespace: Required value'],
    [{ namespace: 'a.b' }, 'namespace: Invalid value: "a.b": must not contain dots'],
    [{ generation: -1 }, 'generation: Invalid value: -1: must be greater than or equal to 0'],
    [{ labels: { 'a b': '' } }, 'labels: Invalid value: "a b": name part must'],
    [{ labels: { a: '-' } }, 'labels: Invalid value: "-": a valid label must'],
    [{ annotations: { 'A B': '' } }, 'annotations: Invalid value: "A B": name part must'],
    [{ finalizers: ['a b'] }, 'finalizers: Invalid value: "a b": name part must'],
    [{ finalizers: ['orphan', 'foregroundDeletion'] }, 'cannot be both set'],
    [
      { ownerReferences: [{ ...owner, uid: undefined }] },
      'ownerReferences.uid: Invalid value: "": must not be empty',
    ],
    [{ ownerReferences: [{ ...owner, apiVersion: 'a/' }] }, 'version must not be empty'],
    [{ ownerReferences: [{ ...owner, kind: 'Event' }] }, '/v1, Kind=Event is disallowed from being an owner'],
    [{ ownerReferences: [{ ...owner, controller: true }, rival] }, 'in references for K/n and K/m'],
    [{ managedFields: [{ operation: 'Other' }] }, 'managedFields[0].operation: Invalid value: "Other"'],
    [{ managedFields: [{ operation: 'Apply', manager: 'é\n' }] }, 'invalid character U+000A (at position 2)'],
  ])('%j is refused', (metadata, message) => {
    expect(create(metadata)).toEqual([expect.stringContaining(message)]);
  });

  test('a cluster-scoped object has no namespace', () => {
    expect(create({}, { ...custom, namespaced: false })).toEqual([
      'metadata.namespace: Forbidden: not allowed on this type',
    ]);
  });

  test('annotations may total 256 KiB, counted in bytes', () => {
    const text = 'é'.repeat(131_071);
    expect(create({ annotations: { ab: text } })).toEqual([]);
    expect(create({ annotations: { abc: text } })).toEqual([
      'metadata.annotations: Too long: may not be more than 262144 bytes',
    ]);
  });

  test('errors that repeat a long value are few', () => {
    expect(create({ ownerReferences: Array(5000).fill(rival) })).toHaveLength(8);
    expect(create({ managedFields: [{ operation: 'Apply', manager: '\n'.repeat(5000) }] })).toHaveLength(8);
  });

  test('only built-in kinds demand a domain of a finalizer', () => {
    const message =
      'Invalid value: "plain": name is neither a standard finalizer name nor is it fully qualified';
    expect(create({ finalizers: ['plain'] })).toEqual([]);
    expect(create({ finalizers: ['kubernetes', 'plain'] }, builtin)).toEqual([
      `metadata.finalizers[1]: ${message}`,
    ]);
    expect(lines(validateFinalizerName('plain', 'spec.finalizers'))).toEqual([`spec.finalizers: ${message}`]);
  });
});

describe('on update', () => {
  test('identity and deletion are immutable', () => {
    expect(update({ uid: 'b', deletionGracePeriodSeconds: 0 }, { uid: 'a' })).toEqual([
      'metadata.uid: Invalid value: "b": field is immutable',
      'metadata.deletionGracePeriodSeconds: Invalid value: 0: field is immutable',
    ]);
  });

  test('the generation does not go back', () => {
    expect(update({ generation: 1 }, { generation: 2 })).toEqual([
      'metadata.generation: Invalid value: 1: must not be decremented',
    ]);
  });

  test('an object that is being deleted may lose finalizers but not gain any', () => {
    const old = { deletionTimestamp: '2020-01-01T00:00:00Z', finalizers: ['a/a'] };
    expect(update({ finalizers: [] }, old)).toEqual([]);
    expect(update({ finalizers: ['z/z', 'a/a', 'b/b'] }, old)).toEqual([
      expect.stringContaining('found new finalizers []string{"b/b", "z/z"}'),
    ]);
  });

  test('labels are checked again, and generateName only for built-in kinds', () => {
    expect(update({ labels: { a: '-' } })).toHaveLength(1);
    expect(update({ generateName: 'A B' })).toEqual([]);
    expect(update({ generateName: 'A B' }, {}, builtin)).toHaveLength(1);
  });
});

test('only a new finalizer without a domain draws a warning', () => {
  expect(
    finalizerWarnings({ finalizers: ['z', 'old', 'orphan', 'a/b', 'b.c', 'z'] }, { finalizers: ['old'] }),
  ).toEqual([
    expect.stringContaining('"b.c": prefer a domain-qualified finalizer name including a path (/) to avoid'),
    expect.stringContaining('"z": prefer a domain-qualified finalizer name to avoid'),
  ]);
});

test('owners that are equal in every field are dropped, with a warning', () => {
  const metadata = { ownerReferences: [owner, { uid: 'u', ...owner }, rival, owner] };
  expect(removeDuplicateOwners(metadata)).toEqual([expect.stringMatching(/UID\(s\) observed: u, u$/)]);
  expect(metadata.ownerReferences).toEqual([owner, rival]);
  expect(removeDuplicateOwners(metadata)).toEqual([]);
});
