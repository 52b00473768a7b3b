import { once } from 'node:events';
import { createServer } from 'node:https';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { issueAuthority, issueServing } from '../../server/credentials/issue.js';

export async function signingKey(kid, alg = 'ES256') {
  const { publicKey, privateKey } = await generateKeyPair(alg);
  return { kid, alg, publicKey, privateKey, jwk: { ...(await exportJWK(publicKey)), kid } };
}

/** An OpenID Connect issuer on loopback, at its root and at every path. Tests change `keys` and `answer`. */
export async function startIssuer() {
  const authority = await issueAuthority();
  const server = createServer(await issueServing(authority, ['127.0.0.1']), (request, response) => {
    issuer.requests.push(request.url);
    if (issuer.answer?.(request, response)) return;
    const discovery = { issuer: url + request.url.split('/.well-known')[0], jwks_uri: `${url}/keys` };
    response.end(
      JSON.stringify(request.url === '/keys' ? { keys: issuer.keys.map(({ jwk }) => jwk) } : discovery),
    );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  const url = `https://127.0.0.1:${port}`;
  const issuer = {
    url,
    port,
    ca: authority.cert,
    keys: [await signingKey('first')],
    requests: [],
    claims: (claims) => ({ iss: url, aud: 'kindsmith', sub: 'ann', exp: Date.now() / 1000 + 600, ...claims }),
    sign: (claims, { alg, kid, privateKey } = issuer.keys[0]) =>
      new SignJWT(issuer.claims(claims)).setProtectedHeader({ alg, kid }).sign(privateKey),
    close: () => server.close().closeAllConnections(),
  };
  return issuer;
}
