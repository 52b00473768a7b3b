import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { beforeEach, expect, test } from 'vitest';
import { succeed } from '../support/commands.js';
import { copySource, install } from '../support/install.js';
import { needs } from '../support/needs.js';
import { testProject } from '../support/project.js';
import { testServe } from '../support/serve.js';

beforeEach(needs('git'));

test(
  'installed from a git URL, it generates, serves, and has its types',
  { timeout: 600_000 },
  async (context) => {
    const source = copySource();
    const git = (...args) => succeed('git', args, { cwd: source.root });
    await git('init');
    await git('add', '.');
    await git(
      '-c',
      'user.name=Test',
      '-c',
      'user.email=test@example.com',
      'commit',
      '--no-gpg-sign',
      '-nm',
      'All',
    );

    const project = testProject();
    const program = await install(context, project, `git+${pathToFileURL(source.root)}`);
    await succeed(program, ['init'], { cwd: project.root });
    await succeed(program, ['generate'], { cwd: project.root });
    const { client } = await testServe(project.root, { program });
    expect((await client.get('/apis/shop.example.com/v1/widgets')).body.kind).toBe('WidgetList');
    expect(existsSync(project.path('node_modules/kindsmith/dist/runtime/v1.d.ts'))).toBe(true);
  },
);
