import { formatDiagnostic } from '../../../generator/diagnostics.js';
import { readProject } from '../../../generator/read/project.js';
import { makeProject } from '../../support/project.js';

export const IMPORTS =
  "import type { Bytes, Condition, Duration, Embedded, Int32, Int64, Integer, IntOrString, Json, JsonObject, LabelSelector, Quantity, Resource, Time } from 'kindsmith/schema';";

/** Reads a project whose schemas folder has these files. */
export function read(files) {
  const project = makeProject(
    Object.fromEntries(Object.entries(files).map(([name, text]) => [`schemas/${name}`, text])),
  );
  try {
    const { kinds, diagnostics } = readProject(project.root);
    const models = Object.fromEntries(kinds.map(({ model }) => [model.names.kind, model]));
    return { models, diagnostics, printed: diagnostics.map(formatDiagnostic) };
  } finally {
    project.remove();
  }
}

/**
 * Reads many cases at once, as starting the compiler is what takes time. A case is the members of a `spec`,
 * which stand on line 3, and any declarations, from line 5. Each gives its schema and what was reported.
 */
export function readSpecs(cases, shared = {}) {
  const files = cases.map(([members, declarations = ''], index) => [
    `shop.test/v1/k${index}.ts`,
    `${IMPORTS}\nexport interface K${index} extends Resource { spec: {\n${members}\n} }\n${declarations}`,
  ]);
  const { models, diagnostics } = read({ ...Object.fromEntries(files), ...shared });
  return files.map(([file], index) => ({
    spec: models[`K${index}`]?.versions[0].schema.properties.spec,
    reported: diagnostics
      .filter((each) => each.file === `schemas/${file}`)
      .map(({ line, message, advice }) => `${line}: ${message} | ${advice}`),
  }));
}
