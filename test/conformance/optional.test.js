import { join } from 'node:path';
import { onTestFinished, test } from 'vitest';
import { playOn, serveBare } from '../support/conformance.js';
import { makeProject, repository } from '../support/project.js';
import { GROUPS } from './optional/lib/groups.mjs';

const suites = join(repository, 'test/conformance/optional');
const FAILED_OPEN = /^.* a pod is admitted without a review of its images .*\n/m;

test.each(Object.keys(GROUPS))('the optional admission plugins of "%s" answer as recorded', async (group) => {
  const files = makeProject();
  onTestFinished(files.remove);
  const { flags, close } = await GROUPS[group](files.root);
  onTestFinished(() => close?.());
  // As when they were recorded: a garbage collector would race with the scenarios that name made-up owners.
  const server = await serveBare([...flags, '--controllers=none']);
  onTestFinished(server.stop);
  const output = {
    get stderr() {
      return server.output.stderr.replace(FAILED_OPEN, '');
    },
  };
  await playOn({ ...server, output }, ['--from', suites, group]);
}, 120_000);
