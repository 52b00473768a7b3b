import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { readKubeconfig } from '../support/client.js';
import { cli, kindsmith, launch } from '../support/commands.js';
import { testProject } from '../support/project.js';
import { testServe } from '../support/serve.js';

/** The one line that `serve` fails with. */
async function refusal({ root }, ...args) {
  const { code, stdout, stderr } = await kindsmith(root, 'serve', '--secure-port', '0', ...args);
  expect({ code, stdout, stderr }).toEqual({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(/^error: .+\n$/),
  });
  return stderr;
}

test.each(['SIGINT', 'SIGTERM'])('an empty folder serves the built-in kinds until %s', async (signal) => {
  const { client, output, stop } = await testServe(testProject().root, { dataDir: 'my data' });
  expect(output.stdout).toContain(`kubectl --kubeconfig 'my data/kubeconfig' api-resources`);
  const { stream } = await client.open('GET', '/api/v1/namespaces?watch=true');
  const [events, { code }] = await Promise.all([text(stream), stop(signal)]);
  expect([events, code]).toEqual([expect.stringContaining('kube-system'), 0]);
});

test('a shutdown that overruns the delay, the request timeout and ten seconds ends with 1', async () => {
  const { root } = testProject({
    'kindsmith.config.ts': `
      // From the signal on, time passes fifty times as fast.
      const { setTimeout } = globalThis;
      process.prependListener('SIGTERM', () => {
        globalThis.setTimeout = (task, ms, ...args) => setTimeout(task, ms / 50, ...args);
      });
      const stuck = (name) => ({ name, preShutdown: () => new Promise(() => {}) });
      export default { plugins: [...'abcdef'].map(stuck) };`,
  });
  const args = ['--shutdown-delay-duration=10ms', '--request-timeout=2s'];
  const { code, stderr } = await (await testServe(root, { args })).stop('SIGTERM');
  expect(code).toBe(1);
  expect(stderr).toMatch(/error: the server did not stop within 12.01 seconds\n$/);
});

test('every wrong option is reported at once', async () => {
  const args = ['extra', '--secure-port', 'https', '--data-dri', 'here', '--etcd-compaction-interval=5'];
  const { code, stderr } = await kindsmith(testProject().root, 'serve', ...args);
  expect(code).toBe(1);
  expect(stderr.trimEnd().split('\n')).toEqual([
    'error: unexpected argument "extra"',
    'error: unknown option "--data-dri". Did you mean "--data-dir"?',
    'error: --secure-port must be a number from 0 to 65535, not "https"',
    'error: --etcd-compaction-interval must be a duration from 0 to 500h, such as 90s or 1h30m, not "5"',
  ]);
});

test('a retired flag is refused with its reason', async () => {
  expect(await refusal(testProject(), '--insecure-port', '8080')).toMatch(
    /--insecure-port is retired: .*--secure-port/,
  );
});

test.each(['text', 'json'])('the flags are logged once as %s, without credentials', async (format) => {
  const args = [
    '--secure-port=0',
    '--logging-format',
    format,
    '--service-account-issuer=https://me:hunter2@localhost',
  ];
  const server = launch(process.execPath, [cli, 'serve', ...args], { cwd: testProject().root });
  await server.printed('kubectl ');
  expect((await server.stop()).stderr).toBe('');
  expect(server.startEntries).toEqual([
    expect.stringMatching(/flags(=|":)"--secure-port=0 .*issuer=https:\/\/\*\*\*@localhost[ "].*-v 1/),
  ]);
});

test('-v 1 logs the flags at their defaults too', async () => {
  const server = launch(process.execPath, [cli, 'serve', '--secure-port=0', '-v', '1'], {
    cwd: testProject().root,
  });
  await server.printed('kubectl ');
  await server.stop();
  expect(server.startEntries).toEqual([expect.stringContaining('--bind-address=127.0.0.1 ')]);
});

test('serve gives its version, and its help by topic', async () => {
  const { root } = testProject();
  expect((await kindsmith(root, 'serve', '--version')).stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
  const { stdout } = await kindsmith(root, 'serve', '--help');
  expect(stdout).toMatch(/^Storage:\n +--data-dir/m);
  expect(stdout).not.toContain('Other:');
});

test('schemas that were never generated are one line', async () => {
  expect(await refusal(testProject({ 'schemas/a.yaml': '' }))).toContain('run "kindsmith generate"');
});

test('a port in use is one line', async () => {
  const { port } = new URL(readKubeconfig((await testServe(testProject().root)).kubeconfig).url);
  expect(await refusal(testProject(), '--secure-port', port)).toBe(
    `error: cannot listen on 127.0.0.1:${port}: address already in use; choose another with --secure-port\n`,
  );
});

test.each(['lmdb', 'memory'])(
  'a locked data folder is one line for %s, and stays as it is',
  async (backend) => {
    const project = testProject();
    const { kubeconfig } = await testServe(project.root);
    expect(await refusal(project, '--storage-backend', backend)).toMatch(/\.kindsmith\/data.* in use/);
    expect(project.read('.kindsmith/data/kubeconfig')).toBe(kubeconfig);
  },
);

test.each(['lmdb', 'memory'])('a data folder that cannot be opened is one line for %s', async (backend) => {
  const project = testProject({ file: '' });
  expect(await refusal(project, '--storage-backend', backend, '--data-dir', 'file')).toContain(
    project.path('file'),
  );
});

test('a data folder of a newer format is one line', async () => {
  const project = testProject({ '.kindsmith/data/store/format': '999\n' });
  expect(await refusal(project)).toMatch(/has format 999.*upgrade kindsmith/);
});
