import { expect, test } from 'vitest';
import { isKnownFormat, stringFormat } from '../../../runtime/schema/formats.js';

const uuid = (version, variant = 'a') => `0b5e7c1a-3f2d-${version}c4e-${variant}9d1-6a7b8c9d0e1f`;

// Each row: format, texts that kube-apiserver accepts, texts that it refuses.
const FORMATS = [
  ['bsonobjectid', ['0123456789ABCDEF01234567'], ['0123456789abcdef']],
  ['byte', ['aGk=', '+/+/'], ['', 'aGk', 'aGk=\n', 'aQ==aQ==']],
  ['cidr', ['01.2.3.4/8', '2001:db8::/32'], ['192.0.2.0', '192.0.2.0/33', '::/129']],
  ['creditcard', ['4111 1111 1111 1111', '378282246310005'], ['4111111111111112', '0000000000000000']],
  ['date', ['2020-02-29'], ['1900-02-29', '2021-13-01', '2021-3-4']],
  [
    'date-time',
    ['2021-03-04t05:06:07z', '2021-03-04T05:06:07.5+05:30'],
    ['2021-03-04T05:06:07', '2021-03-04T05:06:60Z'],
  ],
  ['duration', ['1h30m', '0', '1.s', '3 weeks', 'P1D'], ['90', '1y', '99999999999999999999d']],
  [
    'email',
    ['a@b', '"a b"@c', 'A (x) <a@b>', 'a@[1.2.3.4]', 'g: a@b;'],
    ['a..b@c', 'a@[x]', 'a@b, c@d', 'A <a@b'],
  ],
  ['hexcolor', ['#0aF', '00aaff'], ['#0aff']],
  ['hostname', ['localhost', 'a--b.com', 'é.com'], ['my-host', 'a.b', 'a-.com', '1.2.3.4']],
  ['ipv4', ['01.2.3.4', '::ffff:1.2.3.4'], ['192.0.2.256', '2001:db8::1']],
  ['ipv6', ['::', '::ffff:192.0.2.1'], ['fe80::1%eth0', '::00001', '192.0.2.1']],
  ['isbn', ['123456789X', '9781234567897'], ['12345']],
  ['isbn10', ['1-234-56789-X'], ['1234567882', '123456789x']],
  ['isbn13', ['978-1-234-56789-7'], ['9781234567890']],
  ['k8s-long-name', ['web-1.example.com'], ['Web', 'a..b']],
  ['k8s-short-name', ['1a'], ['a.b', 'a'.repeat(64)]],
  ['mac', ['02-00-5E-10-00-01', '0200.5e10.0001', '02005e100001'], ['02:00-5e:10:00:01', '02:00:5e:10:00']],
  ['password', [''], []],
  ['rgbcolor', ['rgb( 0, 128 ,255)'], ['rgb(0,128,256)', 'rgb(01,2,3)']],
  ['ssn', ['000-12 3456'], ['000123456']],
  [
    'uri',
    ['*', '/a b', 'urn:a:b', 'http://u:p@[::1]:80/?%zz'],
    ['', 'example.com/a', '/%zz', 'http://a:b/', 'http://[x]/'],
  ],
  ['uuid', [uuid(1).toUpperCase(), uuid(1).replaceAll('-', '')], [uuid('g')]],
  ['uuid3', [uuid(3, '0')], [uuid(4)]],
  ['uuid4', [uuid(4)], [uuid(5), uuid(4, 'c')]],
  ['uuid5', [uuid(5)], [uuid(4), uuid(5, '0')]],
];

test.each(FORMATS)('%s takes what Kubernetes takes', (format, accepted, refused) => {
  expect([...accepted, ...refused].filter(stringFormat(format))).toEqual(accepted);
});

test('a format is known for its own type, with hyphens anywhere', () => {
  expect(['datetime', 'u-uid', 'int32', 'UUID', 'constructor'].filter((name) => isKnownFormat(name))).toEqual(
    ['datetime', 'u-uid', 'int32'],
  );
  expect([isKnownFormat('int32', 'integer'), isKnownFormat('int32', 'string')]).toEqual([true, false]);
});
