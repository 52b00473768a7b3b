import { expect, test } from 'vitest';
import { compareVersions } from '../../../runtime/model/version-order.js';

test('ranks stable before beta before alpha, higher numbers first, and other names last by alphabet', () => {
  const ranked = [
    'v10',
    'v2',
    'v1',
    'v11beta2',
    'v3beta10',
    'v3beta2',
    'v12alpha1',
    'foo1',
    'foo10',
    'v1beta',
  ];
  expect(ranked.toReversed().sort(compareVersions)).toEqual(ranked);
  expect(ranked.toSorted().sort(compareVersions)).toEqual(ranked);
});
