// A lint rule that keeps each folder to the imports that it is allowed, dynamic and type imports included.
import { dirname, relative, resolve, sep } from 'node:path';

const root = resolve(import.meta.dirname, '..');

/** The path in this repository that an import names, or nothing for another package. */
function target(specifier, importer) {
  if (specifier === 'kindsmith' || specifier.startsWith('kindsmith/')) return specifier;
  if (!specifier.startsWith('.')) return undefined;
  return relative(root, resolve(dirname(importer), specifier)).replaceAll(sep, '/');
}

export const importRule = {
  meta: {
    type: 'problem',
    schema: [{ type: 'object' }],
    messages: { forbidden: '{{folder}}/ may not import {{name}}; see the table in eslint.config.js.' },
  },
  create(context) {
    const { folder, allowed, forbiddenPackages } = context.options[0];
    const isAllowed = (specifier) => {
      const path = target(specifier, context.filename);
      if (path === undefined) return !forbiddenPackages.includes(specifier.split('/')[0]);
      return [`${folder}/`, ...allowed].some((pattern) => new RegExp(`^${pattern}`).test(path));
    };
    const check = (node) => {
      const name = node.source?.value;
      if (typeof name !== 'string' || isAllowed(name)) return;
      context.report({ node: node.source, messageId: 'forbidden', data: { folder, name } });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      TSImportType: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};
