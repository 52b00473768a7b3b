import { once } from 'node:events';
import { createServer, get } from 'node:https';
import { expect, onTestFinished, test } from 'vitest';
import { dialingAgent } from '../../../plugins/dialing/agent.js';
import { certify } from '../authentication/fixtures.js';

const NAME = 'hook.team.svc';
const root = await certify('CN=root', undefined, { below: 1 });
const intermediate = await certify('CN=intermediate', root, { below: 0 });
const own = await certify(`CN=${NAME}`, intermediate);
const alone = ({ cert }) => /^.*?END CERTIFICATE-----/s.exec(cert)[0];

/** Gives the status of a call to a server that shows `served`, with only `trusted` in the bundle. */
async function call({ cert, key }, trusted, servername = NAME) {
  const server = createServer({ cert, key }, (_, response) => response.end());
  const agent = dialingAgent({ ca: alone(trusted) });
  onTestFinished(() => {
    agent.destroy();
    server.close();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const request = get({ host: '127.0.0.1', port: server.address().port, servername, agent });
  const [response] = await once(request, 'response');
  return response.resume().statusCode;
}

test("a bundle may hold the root, an intermediate or the server's own certificate", async () => {
  for (const trusted of [root, intermediate, own]) expect(await call(own, trusted)).toBe(200);
});

test('a certificate that the bundle does not vouch for is refused', async () => {
  const sibling = await certify(`CN=${NAME}`, intermediate);
  await expect(call(sibling, own)).rejects.toThrow(/certificate/);
  await expect(call(await certify(`CN=${NAME}`), root)).rejects.toThrow(/self-signed/);
  await expect(call(await certify(`CN=${NAME}`, root), intermediate)).rejects.toThrow(/certificate/);
});

test('a trusted certificate that is no authority vouches for no other', async () => {
  const other = await certify('CN=other', root);
  await expect(call(await certify(`CN=${NAME}`, other), other)).rejects.toThrow(/certificate/);
});

test('a trusted certificate must still name the host, and be in date', async () => {
  await expect(call(own, own, 'other.team.svc')).rejects.toMatchObject({
    code: 'ERR_TLS_CERT_ALTNAME_INVALID',
  });
  const expired = await certify(`CN=${NAME}`, intermediate, { from: -2, to: -1 });
  await expect(call(expired, expired)).rejects.toMatchObject({ code: 'CERT_HAS_EXPIRED' });
});
