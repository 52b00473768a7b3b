// The suites that bring kinds of their own, with those installed as CRDs instead of generated.
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, describe, test } from 'vitest';
import { playOn, serveBare, suiteNames, usesKubectl } from '../support/conformance.js';
import { needs, shared } from '../support/needs.js';

const suites = [];
for (const name of suiteNames) {
  const { kinds = [] } = await import(`./suites/${name}.mjs`);
  if (kinds.length > 0) suites.push(name);
}

let server;
beforeAll(async () => {
  server = await serveBare();
});
afterAll(() => server?.stop());

const passes = (suite) => playOn(server, [suite]);

test.each(suites.filter((suite) => !usesKubectl(suite)))('%s gets the answers of kube-apiserver', passes);

describe('with kubectl', () => {
  beforeEach(needs('kubectl'));
  test.each(suites.filter(usesKubectl))('%s gets the answers of kube-apiserver', passes);
});

describe('with the corpus', () => {
  beforeEach(needs('shared'));
  test('gateway-corpus gets the answers of kube-apiserver', () => playOn(server, ['--from', join(shared, 'conformance/suites'), 'gateway-corpus']));
});
