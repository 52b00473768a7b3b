import { readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { afterAll, beforeAll, beforeEach, describe, test } from 'vitest';
import { succeed } from '../support/commands.js';
import { playOn, serveSuites } from '../support/conformance.js';
import { needs, shared } from '../support/needs.js';

const suites = readdirSync(new URL('suites', import.meta.url))
  .filter((file) => file.endsWith('.mjs'))
  .map((file) => file.slice(0, -'.mjs'.length));
const usesKubectl = (suite) => suite.startsWith('kubectl-');
/** Programs, separated as in PATH. */
const kubectls = process.env.KUBECTLS?.split(delimiter).filter(Boolean) ?? [];

let server;
beforeAll(async () => {
  server = await serveSuites([]);
});
afterAll(() => server?.stop());

const passes = (suite) => playOn(server, [suite]);

test.each(suites.filter((suite) => !usesKubectl(suite)))('%s gets the answers of kube-apiserver', (suite) => passes(suite));

async function passesWith(KUBECTL, suite) {
  const version = await succeed(KUBECTL, ['version', '--client', '-o', 'json']);
  const except = version.includes('"v1.27.') ? ['--except', join(import.meta.dirname, 'kubectl-1.27.md')] : [];
  await playOn(server, [...except, suite], { KUBECTL });
}

describe.each(kubectls.length > 0 ? kubectls : ['kubectl'])('with %s', (KUBECTL) => {
  if (kubectls.length === 0) beforeEach(needs('kubectl'));
  test.each(suites.filter(usesKubectl))('%s gets the answers of kube-apiserver', (suite) => passesWith(KUBECTL, suite), 180_000);
});

describe('with the corpus', () => {
  beforeEach(needs('shared'));
  test.for(['gateway-corpus', 'builtin-corpus'])('%s gets the answers of kube-apiserver', { timeout: 120_000 }, async (suite, { onTestFinished }) => {
    const selection = ['--from', join(shared, 'conformance/suites'), suite];
    const own = await serveSuites(selection);
    onTestFinished(own.stop);
    await playOn(own, selection);
  });
});
