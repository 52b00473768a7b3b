import { expect, test } from 'vitest';
import { formatDiagnostic } from '../../generator/diagnostics.js';
import { readProject } from '../../generator/read/project.js';
import { testProject } from '../support/project.js';
import { schemaFile } from '../support/schemas.js';

test('prints the place, the severity and the message, then the advice', () => {
  const diagnostic = {
    severity: 'error',
    file: 'schemas/a.yaml',
    line: 12,
    column: 7,
    message: 'bad',
    advice: 'Mend it.',
  };
  expect(formatDiagnostic(diagnostic)).toBe('schemas/a.yaml:12:7: error: bad\n  Mend it.');
  expect(formatDiagnostic({ severity: 'note', file: 'schemas', message: 'odd' })).toBe('schemas: note: odd');
});

test("escapes control characters in users' text", () => {
  const diagnostic = { severity: 'error', file: 'a\n.yaml', message: '\x1b[2J größe', advice: '\u202ex' };
  expect(formatDiagnostic(diagnostic)).toBe('a\\n.yaml: error: \\u001b[2J größe\n  \\u202ex');
});

test('a wrong rule is shown with a caret under its fault', () => {
  const size = { type: 'integer', 'x-kubernetes-validations': [{ rule: 'self > limit' }] };
  const { diagnostics } = readProject(testProject({ 'schemas/a.json': schemaFile('Widget', { size }) }).root);
  expect(formatDiagnostic(diagnostics[0]).split('\n')).toEqual([
    expect.stringMatching(/rule: compilation failed: .* undeclared reference to 'limit'/),
    '   | self > limit',
    '   | .......^',
    '  Mend the expression, or declare the fields that it reads.',
  ]);
});
