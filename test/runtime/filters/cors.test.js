import { afterAll, expect, test } from 'vitest';
import { completeOptions } from '../../../server/options.js';
import { startServer } from '../../../server/server.js';
import { connectClient } from '../../support/client.js';

const corsAllowedOrigins = ['^https://a\\.test$,//example\\.com(:|$)'];
const server = await startServer({ storageBackend: 'memory', securePort: 0, corsAllowedOrigins });
const client = connectClient(server.kubeconfig);
afterAll(() => server.close().finally(client.close));

const ask = (method, origin) =>
  client.request(method, '/api', undefined, { origin, authorization: 'Bearer no' });

test.each([
  ['OPTIONS', 204],
  ['GET', 401],
])('grants a matching origin its %s before authentication', async (method, status) => {
  expect(await ask(method, 'https://example.com:8443')).toMatchObject({
    status,
    headers: {
      'access-control-allow-origin': 'https://example.com:8443',
      'access-control-allow-credentials': 'true',
      'access-control-expose-headers': 'Date',
    },
  });
});

test('grants another origin nothing', async () => {
  const { status, headers } = await ask('OPTIONS', 'https://example.com.test');
  expect(status).toBe(401);
  expect(Object.keys(headers).filter((name) => name.startsWith('access-control'))).toEqual([]);
});

test.each(['example.com', '^a', 'a$', '^(a$', '^a$,', '^(?=a)$'])('refuses the pattern %s', (pattern) => {
  expect(() => completeOptions({ corsAllowedOrigins: pattern })).toThrow('--cors-allowed-origins must be');
});
