import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, describe, test } from 'vitest';
import { playOn, serveSuites, suiteNames, usesKubectl } from '../support/conformance.js';
import { needs, shared } from '../support/needs.js';

let server;
beforeAll(async () => {
  server = await serveSuites([]);
});
afterAll(() => server?.stop());

test.each(suiteNames.filter((suite) => !usesKubectl(suite)))('%s gets the answers of kube-apiserver', (suite) => playOn(server, [suite]));

describe('with the corpus', () => {
  beforeEach(needs('shared'));
  test.for(['gateway-corpus', 'builtin-corpus'])('%s gets the answers of kube-apiserver', async (suite, { onTestFinished }) => {
    const selection = ['--from', join(shared, 'conformance/suites'), suite];
    const own = await serveSuites(selection);
    onTestFinished(own.stop);
    await playOn(own, selection);
  });
});
