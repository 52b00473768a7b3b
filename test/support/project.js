import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';

export const repository = resolve(import.meta.dirname, '../..');

/** A temporary folder holding `files`, which maps paths to their text. The caller removes it. */
export function makeProject(files = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'kindsmith-')));
  const path = (...parts) => join(root, ...parts);
  const write = (more) => {
    for (const [file, text] of Object.entries(more)) {
      mkdirSync(dirname(path(file)), { recursive: true });
      writeFileSync(path(file), text);
    }
  };
  write(files);
  return {
    root,
    path,
    write,
    read: (file) => readFileSync(path(file), 'utf8'),
    remove: () => rmSync(root, { recursive: true, force: true }),
  };
}

/** A project that is removed when the current test ends. */
export function testProject(files) {
  const project = makeProject(files);
  onTestFinished(project.remove);
  return project;
}
