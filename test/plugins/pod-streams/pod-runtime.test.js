import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { completeOptions } from '../../../server/options.js';
import { readConfig } from '../../../server/project/config.js';
import { PODS, startCluster } from './cluster.js';

const podRuntime = {
  log: (pod, { options }) => [`${pod.metadata.name}/${options.container}`, ` ${options.tailLines}\n`],
  async exec(_, { options, accept }) {
    const { stdin, stdout, stderr } = await accept();
    stdout.write((await text(stdin)).toUpperCase());
    stderr.write(options.command.join('|'));
    return 3;
  },
  portForward: () => () => new PassThrough(),
};

const admitted = [];
const gate = {
  name: 'gate',
  admission: {
    validate({ operation, subresource, object }) {
      if (operation === 'CONNECT') admitted.push([subresource, object.kind, object.command]);
    },
  },
};

let cluster;
beforeAll(async () => {
  cluster = await startCluster({
    podRuntime,
    plugins: [gate],
    enableAdmissionPlugins:
      'NodeRestriction,AlwaysPullImages,NamespaceExists,NamespaceAutoProvision,PodNodeSelector,PodTolerationRestriction,ExtendedResourceToleration,LimitPodHardAntiAffinityTopology,OwnerReferencesPermissionEnforcement',
  });
  await cluster.createPod('a');
});
afterAll(() => cluster.close());

test('a fake gives the log of a pod that no node has', async () => {
  expect(await cluster.get(`${PODS}/a/log?tailLines=0`)).toEqual({ code: 200, body: 'a/app 0\n' });
});

test('a fake runs a command, once admission has seen its options', async () => {
  const outcome = await cluster.run(`${PODS}/a/exec?command=tr&command=a,b`, 'hello');
  expect(outcome).toEqual({ exit: 3, stdout: 'HELLO', stderr: 'tr|a,b' });
  expect(admitted).toContainEqual(['exec', 'PodExecOptions', ['tr', 'a,b']]);
});

test('a fake serves a port', async () => {
  const ending = new AbortController();
  onTestFinished(() => ending.abort());
  const connect = await cluster.forward(`${PODS}/a/portforward`, ending.signal);
  expect(await text((await connect(80)).end('ping'))).toBe('ping');
});

test('a method that the runtime lacks is named', async () => {
  expect(await cluster.run(`${PODS}/a/attach?`)).toMatchObject({
    code: 405,
    body: { message: "this server's podRuntime has no attach method" },
  });
});

test('a node may read its pod, but not its log, and runs nothing in it', async () => {
  await cluster.createPod('mine', 'worker');
  const node = { 'impersonate-user': 'system:node:worker', 'impersonate-group': 'system:nodes' };
  await expect.poll(async () => (await cluster.get(`${PODS}/mine`, node)).code).toBe(200);
  expect((await cluster.get(`${PODS}/mine/log`, node)).code).toBe(403);
  expect((await cluster.run(`${PODS}/mine/exec?command=ls`, '', node)).code).toBe(403);
});

test('the config file may give a runtime, and a wrong one is refused at the start', () => {
  expect(readConfig(import.meta.dirname, { podRuntime }).podRuntime).toBe(podRuntime);
  expect(() => completeOptions({ podRuntime: { logs() {} } })).toThrow(
    'podRuntime has an unknown key "logs"',
  );
  expect(() => completeOptions({ podRuntime: { exec: 1 } })).toThrow('exec of podRuntime must be a function');
  expect(() => completeOptions({ podRuntime: null })).toThrow('podRuntime must be {');
});
