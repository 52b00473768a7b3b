import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { readConfiguration } from '../../../plugins/admission/pod-security/configuration.js';
import podSecurity from '../../../plugins/admission/pod-security/pod-security.js';
import { widestTolerations } from '../../../plugins/admission/widest-tolerations.js';
import { startServer } from '../../../server/server.js';
import { connectClient } from '../../support/client.js';
import { verbsOf } from '../controllers/cluster.js';

const containers = [{ name: 'app', image: 'app' }];

describe('a server', () => {
  let server, client, api;
  beforeAll(async () => {
    server = await startServer({
      storageBackend: 'memory',
      securePort: 0,
      kubernetes: true,
      defaultUnreachableTolerationSeconds: 7,
    });
    client = connectClient(server.kubeconfig);
    api = verbsOf(client);
  });
  afterAll(() => (client.close(), server.close()));

  const refusalOf = async (spec, annotations) =>
    (
      await client.request('POST', '/api/v1/namespaces/default/pods', {
        metadata: { name: 'a', annotations },
        spec: { containers, ...spec },
      })
    ).body.message;

  test('admits a pod straight after its namespace, with the tolerations of the flags', async () => {
    const { spec } = await api.create(
      `${await api.namespace('new')}/pods`,
      'a',
      {},
      { spec: { containers } },
    );
    expect(spec.serviceAccountName).toBe('default');
    expect(spec.tolerations.map((each) => each.tolerationSeconds)).toEqual([300, 7]);
  });

  test('keeps credentials from a mirror pod', async () => {
    const mirror = { 'kubernetes.io/config.mirror': 'x' };
    expect(await refusalOf({ nodeName: 'n', serviceAccountName: 'default' }, mirror)).toMatch(
      'may not reference service accounts',
    );
    expect(await refusalOf({ nodeName: 'n', imagePullSecrets: [{ name: 's' }] }, mirror)).toMatch(
      'may not reference secrets',
    );
  });

  test('holds a pod to the secrets that a strict account lists', async () => {
    const annotations = { 'kubernetes.io/enforce-mountable-secrets': 'true' };
    await api.create(
      '/api/v1/namespaces/default/serviceaccounts',
      'strict',
      { annotations },
      { secrets: [{ name: 'own' }] },
    );
    const volumes = ['own', 'other'].map((name) => ({ name, secret: { secretName: name } }));
    expect(await refusalOf({ serviceAccountName: 'strict', volumes })).toMatch(
      'secretName="other" is not allowed',
    );
  });

  test('keeps a class of attributes until no claim names it', async () => {
    const [classes, claims] = [
      '/apis/storage.k8s.io/v1/volumeattributesclasses',
      '/api/v1/namespaces/default/persistentvolumeclaims',
    ];
    const spec = {
      accessModes: ['ReadWriteOnce'],
      resources: { requests: { storage: '1Gi' } },
      volumeAttributesClassName: 'fast',
    };
    await api.create(classes, 'fast', {}, { driverName: 'disk', parameters: { a: 'b' } });
    await api.create(claims, 'c', {}, { spec });
    await api.remove(`${classes}/fast`);
    await api.settle();
    expect(await api.statusOf(`${classes}/fast`)).toBe(200);
    await api.remove(`${claims}/c`);
    await api.gone(`${classes}/fast`);
  });
});

test('a toleration gives way to a wider or longer one', () => {
  const lasting = (tolerationSeconds) => ({ key: 'b', effect: 'NoExecute', tolerationSeconds });
  const any = { key: 'a', operator: 'Exists' };
  expect(widestTolerations([{ key: 'a', value: 'v' }, lasting(1), any, lasting(2), { ...any }])).toEqual([
    any,
    lasting(2),
  ]);
});

describe('a PodSecurityConfiguration', () => {
  const config = (fields) => ({
    value: {
      apiVersion: 'pod-security.admission.config.k8s.io/v1',
      kind: 'PodSecurityConfiguration',
      ...fields,
    },
  });

  test('gives defaults, from which a user can be exempt', async () => {
    const plugin = podSecurity({
      storage: { get: () => ({ value: '{"metadata":{}}', revision: 1 }) },
      config: config({ defaults: { enforce: 'baseline' }, exemptions: { usernames: ['root'] } }),
    });
    const noted = {};
    const createAs = (name) =>
      plugin.validate({
        operation: 'CREATE',
        resource: { group: '', plural: 'pods' },
        namespace: 'n',
        name: 'a',
        user: { name },
        object: { metadata: {}, spec: { containers, hostPID: true } },
        annotate: (key, value) => (noted[key] = value),
      });
    await createAs('root');
    expect(noted).toEqual({ 'pod-security.kubernetes.io/exempt': 'user' });
    await expect(createAs('alice')).rejects.toThrow('violates PodSecurity "baseline:latest"');
  });

  test.each([
    [{ defaults: { enforce: 'strict' } }, '"enforce" must be one of'],
    [{ defaults: { enforced: 'baseline' } }, 'unknown key "enforced"'],
    [{ exemptions: { namespaces: ['a', 'a'] } }, 'listed twice'],
  ])('%j is refused', (fields, why) => expect(() => readConfiguration(config(fields))).toThrow(why));
});
