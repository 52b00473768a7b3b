import { expect, test } from 'vitest';
import {
  dns1035Label,
  dnsLabel,
  dnsSubdomain,
  labelValue,
  NAME_FORMATS,
  pathSegment,
  qualifiedName,
} from '../../../runtime/meta/names.js';
import { forAll, textOf } from '../../support/arbitrary-input.js';

test.each(Object.entries({ dnsSubdomain, dnsLabel, dns1035Label, labelValue, qualifiedName }))(
  '%s accepts just what the pattern in its complaint does',
  (_, check) => {
    const pattern = new RegExp(`^${check('?')[0].match(/validation is '(.*)'\)$/)[1]}$`);
    forAll(textOf([...'aaaaaa00--..A_']), (name) =>
      expect(check(name).length === 0).toBe(pattern.test(name)),
    );
  },
);

test('each format has its limit of length', () => {
  expect(dnsSubdomain('a'.repeat(253))).toEqual([]);
  expect(dnsSubdomain('a.'.repeat(1e6) + 'a')).toEqual(['must be no more than 253 characters']);
  expect(dnsLabel('a'.repeat(64))).toEqual(['must be no more than 63 characters']);
  expect(dns1035Label('a'.repeat(64))).toEqual(['must be no more than 63 characters']);
  expect(labelValue('a'.repeat(64))).toEqual(['must be no more than 63 bytes']);
});

test('a label that would do as a subdomain is told about its dots', () => {
  expect(dnsLabel('a.b')).toEqual(['must not contain dots']);
});

test('a qualified name says which part is wrong', () => {
  expect(qualifiedName('example.com/My_Name')).toEqual([]);
  expect(qualifiedName('/a')).toEqual(['prefix part must be non-empty']);
  expect(qualifiedName(`a/${'b'.repeat(64)}`)).toEqual(['name part must be no more than 63 bytes']);
  expect(qualifiedName('A/b')[0]).toMatch(/^prefix part a lowercase RFC 1123 subdomain/);
  expect(qualifiedName('a/b/c')[0]).toMatch(/^a valid label key must consist of/);
});

test('a path segment is anything that is safe in a URL', () => {
  expect(pathSegment('system:Node x')).toEqual([]);
  expect(pathSegment('..')).toEqual(["may not be '..'"]);
  expect(pathSegment('a/%')).toEqual(["may not contain '/'", "may not contain '%'"]);
});

test('only a prefix may end in a dash', () => {
  const check = NAME_FORMATS['dns-label'];
  expect(check('job-', true)).toEqual([]);
  expect(check('job-', false)).toHaveLength(1);
  expect(check('-', true)).toHaveLength(1);
});
