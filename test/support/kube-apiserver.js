import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { launch } from './commands.js';
import { referencePrograms, shared } from './needs.js';
import { makeProject } from './project.js';

/** Starts the real server for the current test, which `needs('kube-apiserver')`, and gives its kubeconfig's path. */
export async function testKubeApiserver() {
  const folder = makeProject();
  const server = launch(process.execPath, [
    join(shared, 'reference/start.mjs'),
    referencePrograms,
    folder.root,
    '--bare',
  ]);
  onTestFinished(() => server.stop().finally(folder.remove));
  await server.printed('KUBECONFIG=');
  return folder.path('kubeconfig');
}
