import { readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { serveSuites } from '../support/conformance.js';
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

async function passes(suite, env) {
  const { code, stdout, stderr } = await server.play([suite], env);
  expect(code, stdout + stderr).toBe(0);
  expect(server.output.stderr).toBe('');
}

test.each(suites.filter((suite) => !usesKubectl(suite)))('%s gets the answers of kube-apiserver', (suite) => passes(suite));

describe.each(kubectls.length > 0 ? kubectls : ['kubectl'])('with %s', (KUBECTL) => {
  if (kubectls.length === 0) beforeEach(needs('kubectl'));
  test.each(suites.filter(usesKubectl))('%s gets the answers of kube-apiserver', (suite) => passes(suite, { KUBECTL }), 180_000);
});

describe('with the corpus', () => {
  beforeEach(needs('shared'));
  test('gateway-corpus gets the answers of kube-apiserver', async ({ onTestFinished }) => {
    const selection = ['--from', join(shared, 'conformance/suites'), 'gateway-corpus'];
    const gateway = await serveSuites(selection);
    onTestFinished(gateway.stop);
    const { code, stdout, stderr } = await gateway.play(selection);
    expect(code, stdout + stderr).toBe(0);
    expect(gateway.output.stderr).toBe('');
  }, 120_000);
});
