import { delimiter, join } from 'node:path';
import { afterAll, beforeAll, beforeEach, describe, test } from 'vitest';
import { succeed } from '../support/commands.js';
import { playOn, serveSuites, suiteNames, usesKubectl } from '../support/conformance.js';
import { needs } from '../support/needs.js';

/** Programs, separated as in PATH. */
const kubectls = process.env.KUBECTLS?.split(delimiter).filter(Boolean) ?? [];
const suites = suiteNames.filter(usesKubectl);

let server;
beforeAll(async () => {
  server = await serveSuites(suites);
});
afterAll(() => server?.stop());

async function passesWith(KUBECTL, suite) {
  const version = await succeed(KUBECTL, ['version', '--client', '-o', 'json']);
  const except = version.includes('"v1.27.') ? ['--except', join(import.meta.dirname, 'kubectl-1.27.md')] : [];
  await playOn(server, [...except, suite], { KUBECTL });
}

describe.each(kubectls.length > 0 ? kubectls : ['kubectl'])('with %s', (KUBECTL) => {
  if (kubectls.length === 0) beforeEach(needs('kubectl'));
  test.each(suites)('%s gets the answers of kube-apiserver', (suite) => passesWith(KUBECTL, suite));
});
