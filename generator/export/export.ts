import { UserError } from '../../runtime/errors/user-error.js';
import type { JsonObject } from '../../runtime/values/json.js';
import type { Diagnostic } from '../diagnostics.js';
import { readHooks, type Hooks } from '../hooks.js';
import { describePath, onceInOrder, readProject, type Project, type SourceKind } from '../read/project.js';
import { plainCrd } from './crd.js';

interface Exported {
  /** By their names, such as `widgets.shop.example.com`. None if any diagnostic is an error. */
  readonly crds: ReadonlyMap<string, JsonObject>;
  readonly diagnostics: readonly Diagnostic[];
}

const isError = ({ severity }: Diagnostic) => severity === 'error';

function lostHooks({ file, names }: Hooks): Diagnostic {
  const advice = 'In a cluster, that takes an admission or conversion webhook, or a controller.';
  return { severity: 'warning', file, message: `hooks are not carried: ${names.join(', ')}`, advice };
}

function exportKind(project: Project, kind: SourceKind, hooks: Hooks | undefined, diagnostics: Diagnostic[]) {
  const { model, source, file, line } = kind;
  try {
    const { crd, problems } = plainCrd(model, source);
    for (const { severity, definition, path, error, advice } of problems) {
      const message = [describePath(path), error.message].filter(Boolean).join(': ');
      diagnostics.push({
        severity,
        file,
        line,
        ...project.locate({ model, definition, path }),
        message,
        advice,
      });
    }
    if (crd && hooks?.names.length) diagnostics.push(lostHooks(hooks));
    return crd ? [[`${model.names.plural}.${model.group}`, crd] as const] : [];
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    diagnostics.push({
      severity: 'error',
      file,
      line,
      message: `cannot export ${model.names.kind}: ${error.message}`,
    });
    return [];
  }
}

/** Reads `root/schemas`, and gives a CRD for each kind that one can stand for. Warnings say what is lost. */
export async function exportCrds(root: string): Promise<Exported> {
  const project = readProject(root);
  const hooks = await readHooks(root, project.kinds, project.diagnostics);
  // The reader's warnings are about serving here, and `generate` gives them.
  const diagnostics = project.diagnostics.filter(isError);
  const kinds = diagnostics.length > 0 ? [] : project.kinds;
  const crds = kinds.flatMap((kind) => exportKind(project, kind, hooks.get(kind), diagnostics));
  return { crds: new Map(diagnostics.some(isError) ? [] : crds), diagnostics: onceInOrder(diagnostics) };
}
