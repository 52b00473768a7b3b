import { readdirSync } from 'node:fs';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { serveSuites } from '../support/conformance.js';
import { needs } from '../support/needs.js';

const suites = readdirSync(new URL('suites', import.meta.url))
  .filter((file) => file.endsWith('.mjs'))
  .map((file) => file.slice(0, -'.mjs'.length));
const usesKubectl = (suite) => suite.startsWith('kubectl-');

let server;
beforeAll(async () => {
  server = await serveSuites([]);
});
afterAll(() => server?.stop());

async function passes(suite) {
  const { code, stdout, stderr } = await server.play([suite]);
  expect(code, stdout + stderr).toBe(0);
  expect(server.output.stderr).toBe('');
}

test.each(suites.filter((suite) => !usesKubectl(suite)))('%s gets the answers of kube-apiserver', passes);

describe('with kubectl', () => {
  beforeEach(needs('kubectl'));
  test.each(suites.filter(usesKubectl))('%s gets the answers of kube-apiserver', passes, 180_000);
});
