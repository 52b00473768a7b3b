import { buildModel } from '../../runtime/model/from-crd.js';
import { installableKind } from '../../runtime/model/install.js';
import { messageDefinitionOf } from '../../runtime/model/kind-definition.js';
import { describeRoutes, planRoutes } from '../../runtime/model/plan-routes.js';
import { registrationFactsOf } from '../../runtime/model/registration.js';
import * as runtime from '../../runtime/v1.js';
import { startServer } from '../../server/server.js';
import { connectClient, readKubeconfig } from './client.js';
import { crd, object } from './schemas.js';

const text = { type: 'string' };
const COLLECTION = '/apis/shop.example.com/v1/namespaces/default/machines';

/** A kind with a stream of each type. */
export const machine = crd(
  'Machine',
  {
    v1: {
      properties: { spec: object({ host: text }) },
      'x-kindsmith-streams': [
        {
          name: 'log',
          type: 'bytes',
          options: object({ follow: { type: 'boolean' }, tailLines: { type: 'integer', minimum: 0 } }),
        },
        {
          name: 'exec',
          type: 'terminal',
          options: object({ container: text, command: { type: 'array', items: text } }),
        },
        { name: 'portforward', type: 'port-forward' },
        { name: 'proxy', type: 'proxy' },
      ],
    },
  },
  { 'x-kindsmith-roles': ['view', 'edit'] },
);

/** What the generator would write for Machine, without the cost of running it. */
function machineGroup(hooks) {
  const { model } = buildModel(machine, {});
  const [version] = model.versions;
  const plain = installableKind({ ...model, versions: [{ ...version, streams: [] }] });
  function install(ws, backend) {
    plain.install('v1', ws, backend);
    const store = plain.newStore('v1', backend);
    const plans = planRoutes(model, version).filter(({ connects }) => connects);
    for (const route of describeRoutes(model, plans, store.kind)) {
      const { name, type, options: message } = route.connects;
      const options = runtime.defineKind(messageDefinitionOf(model, message));
      const stream = runtime.newStream(store, {
        name,
        type,
        options,
        run: (...args) => hooks[name](...args),
      });
      ws.route(
        runtime[route.method](route.path)
          .to(runtime.connect(stream))
          .action(route.action)
          .operation(route.operation)
          .doc(route.doc)
          .param(...route.parameters)
          .produces(...route.produces)
          .returns(200),
      );
    }
  }
  const resource = { ...registrationFactsOf(model, version), digest: '0', load: async () => ({ install }) };
  return { group: model.group, version: 'v1', resources: [resource] };
}

/**
 * Starts a server in this process with one Machine, which is at `path`. `hooks` has any of `log`, `exec`,
 * `portforward` and `proxy`, and may be changed at any time. `errors` is what the server logs as such.
 * The caller ends it with `close()`.
 */
export async function startStreams(hooks = {}, options = {}) {
  const errors = [];
  const server = await startServer({
    securePort: 0,
    storageBackend: 'memory',
    controllers: 'none',
    logger: { info() {}, error: (message, fields) => errors.push({ message, ...fields }) },
    groups: [machineGroup(hooks)],
    ...options,
  });
  const client = connectClient(server.kubeconfig);
  const close = () => server.close().finally(client.close);
  const made = await client.post(COLLECTION, {
    apiVersion: 'shop.example.com/v1',
    kind: 'Machine',
    metadata: { name: 'a' },
    spec: { host: 'one' },
  });
  if (made.status !== 201) {
    await close();
    throw new Error(`no Machine was made: ${made.body.message}`);
  }
  const { url, ca, servername, token } = readKubeconfig(server.kubeconfig);
  return { url, ca, servername, token, path: `${COLLECTION}/a`, hooks, errors, server, client, close };
}
