import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { optionsOf } from '../../server/envtest/options.js';
import { readArguments } from '../../server/envtest/stand-in.js';
import { cli, run, succeed } from '../support/commands.js';

const root = mkdtempSync(join(tmpdir(), `it's "$here" `));
afterAll(() => rmSync(root, { recursive: true }));

function folderWith(name, program, text) {
  mkdirSync(join(root, name));
  writeFileSync(join(root, name, program), text, { mode: 0o755 });
  return join(root, name);
}

const optionsFor = (words, controllers) =>
  optionsOf({ given: readArguments(words), controllers }, true, () => {});

test('prints only a folder in the cache, the same for runs at once, with the kubectl of the PATH', async () => {
  const env = { XDG_CACHE_HOME: root, PATH: folderWith('bin', 'kubectl', '#!/bin/sh\necho "got $1"') };
  const [first, second] = await Promise.all(
    [1, 2].map(() => succeed(process.execPath, [cli, 'envtest'], { env })),
  );
  expect(second).toBe(first);
  const folder = first.slice(0, -1);
  expect(folder).toContain(join(root, 'kindsmith/envtest'));
  expect(readdirSync(folder).sort()).toEqual(['etcd', 'kube-apiserver', 'kubectl']);
  expect(await succeed(join(folder, 'kubectl'), ['a b'])).toBe('got a b\n');
  const help = await succeed(join(folder, 'kube-apiserver'), ['--help']);
  expect(help).toContain('--secure-port');
  expect(help).not.toContain('--insecure-port');
});

test("leaves a folder of someone else's programs alone", async () => {
  const folder = folderWith('real', 'kube-apiserver', 'precious');
  const { code, stdout, stderr } = await run(process.execPath, [cli, 'envtest', folder]);
  expect([code, stdout, stderr]).toEqual([1, '', expect.stringContaining("is not kindsmith's")]);
  expect(readdirSync(folder)).toEqual(['kube-apiserver']);
  expect(readFileSync(join(folder, 'kube-apiserver'), 'utf8')).toBe('precious');
});

test('reads flags as kube-apiserver does', () => {
  const words =
    '--secure-port=1 --secure_port 2  --profiling -v 3 --authorization-mode=Node --authorization-mode=RBAC';
  expect(optionsFor([...words.split(' '), '--enable-garbage-collector=false'])).toMatchObject({
    securePort: '2',
    profiling: 'true',
    v: '3',
    authorizationMode: 'Node,RBAC',
    controllers: '-garbagecollector,*',
  });
});

test('names what is wrong with a command line or the choice of controllers', () => {
  expect(() => optionsFor(['--secure-port'])).toThrow('--secure-port needs a value');
  expect(() => optionsFor(['--v=1', 'stray'])).toThrow('unexpected argument after --v');
  expect(() => optionsFor([], 'nope')).toThrow('KINDSMITH_CONTROLLERS must be none, or');
});
