import { expect, test } from 'vitest';
import { findBreakingChanges } from '../../../generator/compatibility/compare.js';
import { readProject } from '../../../generator/read/project.js';
import { testProject } from '../../support/project.js';
import { schemaFile } from '../../support/schemas.js';

function read(files) {
  const project = readProject(testProject(files).root);
  expect(project.diagnostics).toEqual([]);
  return project;
}

const withSpec = (type) =>
  read({
    'types/spec.ts': `export type Spec =\n${type};`,
    'schemas/shop.example.com/v1/widget.ts': `import type { Resource } from 'kindsmith/schema';
      import type { Spec } from '../../../types/spec.js';
      export interface Widget extends Resource { spec?: Spec }`,
  });

test('a kind may move between YAML and TypeScript, and a change is found in the file that has it', () => {
  const yaml = read({ 'schemas/widget.json': schemaFile('Widget', { name: { type: 'string' } }) });
  expect(findBreakingChanges(yaml, withSpec('{ name?: string }'))).toEqual([]);
  expect(findBreakingChanges(yaml, withSpec('{\n/** @maxLength 3 */\nname?: string }'))).toMatchObject([
    { rule: 'bound-changed', field: 'spec.name', file: 'types/spec.ts', line: 3 },
  ]);
});

test('a union may gain variants and optional fields, but no demands on a variant that it had', () => {
  const before = withSpec(`{ type: 'a'; x: string; y?: string } | { type: 'b'; x: string }`);
  const wider = withSpec(
    `{ type: 'a'; x: string; y?: string } | { type: 'b'; x: string; z?: string } | { type: 'c'; w: number; n: string | null }`,
  );
  const stricter = withSpec(`{ type: 'a'; x: string; y: string } | { type: 'b'; x: string }`);
  expect(findBreakingChanges(before, wider)).toEqual([]);
  expect(findBreakingChanges(before, stricter)).toMatchObject([{ rule: 'rule-changed', field: 'spec' }]);
});
