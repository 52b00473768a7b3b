import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { completeOptions } from '../../server/options.js';
import { testProject } from '../support/project.js';

test('with no options a server is on loopback, with its data in the project', () => {
  expect(completeOptions({})).toMatchObject({
    bindAddress: '127.0.0.1',
    securePort: 6443,
    dataDir: resolve('.kindsmith/data'),
    storageBackend: 'lmdb',
    etcdCompactionInterval: 300_000,
  });
});

test('memory storage has a data folder only if one is named', () => {
  expect(completeOptions({ storageBackend: 'memory' }).dataDir).toBeUndefined();
  expect(completeOptions({ storageBackend: 'memory', dataDir: 'here' }).dataDir).toBe(resolve('here'));
});

test.each([
  ['0', 0],
  ['0s', 0],
  ['1h30m', 5_400_000],
  ['1.5s', 1500],
  ['+.5m10ms', 30_010],
  ['1ns', 1],
])('the duration %s is %d ms', (etcdCompactionInterval, milliseconds) => {
  expect(completeOptions({ etcdCompactionInterval }).etcdCompactionInterval).toBe(milliseconds);
});

test.each(['', '5', 's', '1d', '1m5', '1 m', '-1s', '1..5s', '501h'])(
  'the duration "%s" is refused',
  (text) => {
    expect(() => completeOptions({ etcdCompactionInterval: text })).toThrow('must be a duration');
  },
);

test('every wrong option is reported at once', () => {
  const project = testProject();
  const tlsCertFile = project.path('absent.crt');
  const options = {
    bindAddress: 'localhost',
    securePort: 65536,
    storageBackend: 'sqlite',
    tlsCertFile,
    colour: 1,
  };
  expect(() => completeOptions(options)).toThrow(
    [
      'there is no option "colour"',
      '--bind-address must be an IP address, not "localhost"',
      '--secure-port must be a number from 0 to 65535, not 65536',
      '--storage-backend must be lmdb, memory or etcd3, not "sqlite"',
      `cannot read --tls-cert-file ${tlsCertFile}: no such file or directory`,
      '--tls-cert-file and --tls-private-key-file must be given together',
    ].join('\n'),
  );
});
