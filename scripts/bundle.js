// Node spends longer finding and opening a module than running it, so the modules that every start needs
// are joined into a few bundles. Each module is in one bundle at most, and its own file re-exports it from
// there: however it is imported, a process has one copy of it.
import { resolve } from 'node:path';
import { dirname, join, relative } from 'node:path/posix';
import { build } from 'esbuild';

/** A bundle holds these modules and all that they import statically, unless an earlier bundle does. */
const BUNDLES = {
  // All that envtest's small programs need.
  errors: ['runtime/errors/user-error.js', 'runtime/errors/system-error.js'],
  client: ['runtime/client/index.js', 'runtime/hooks/index.js'],
  runtime: ['runtime/v1.js'],
  options: ['server/flags/flags.js', 'server/project/project.js', 'server/project/freshness.js'],
  server: ['server/index.js', 'server/server.js', 'runtime/storage/lmdb.js'],
  // What a start imports as it makes its first objects, and then what it adds with `--kubernetes`.
  bootstrap: [
    'generated/core/v1/namespace/routes.js',
    'plugins/admission/mutating-policies/plugin.js',
    'plugins/admission/mutating-webhook.js',
    'plugins/admission/namespace-lifecycle.js',
    'plugins/admission/pod-security/pod-security.js',
    'plugins/admission/resource-quota/index.js',
    'plugins/admission/validating-policies/plugin.js',
    'plugins/admission/validating-webhook.js',
    'plugins/authorization/rbac/bootstrap.js',
  ],
  cluster: [
    'plugins/admission/priority.js',
    'generated/core/v1/service/routes.js',
    'generated/networking.k8s.io/v1/servicecidr/routes.js',
    'generated/scheduling.k8s.io/v1/priorityclass/routes.js',
  ],
};

const quote = JSON.stringify;

/** How the file `from` imports the file `to`. */
const specifier = (from, to) => relative(dirname(from), to).replace(/^(?!\.\.\/)/, './');

/** What a bundle calls an export of one of its modules. */
const alias = (path, name) => `${path.replace(/\.js$/, '').replace(/\W/g, '_')}$${name}`;

/** The module that an import names, unless it is in another package. */
function resolveImport({ ownExports }, importer, path) {
  return path.startsWith('.') ? join(dirname(importer), path) : ownExports.get(path);
}

function staticImports(graph, path) {
  return graph.modules
    .get(path)
    .imports.filter(({ kind }) => kind === 'import-statement')
    .flatMap((each) => resolveImport(graph, path, each.path) ?? []);
}

/** The bundle's file for each module that is in one. */
function assignHomes(graph) {
  const homes = new Map();
  function claim(path, home) {
    if (homes.has(path)) return;
    if (!graph.modules.has(path)) throw new Error(`${home} needs ${path}, which does not exist`);
    homes.set(path, home);
    for (const imported of staticImports(graph, path)) claim(imported, home);
  }
  for (const [name, roots] of Object.entries(BUNDLES)) {
    for (const root of roots) claim(root, `bundles/${name}.js`);
  }
  return homes;
}

function reExport({ modules }, path, from, rename) {
  const { exports, text } = modules.get(path);
  if (/^export \* from/m.test(text)) throw new Error(`${path} is bundled, so it must name what it exports`);
  return `export { ${exports.map(rename).join(', ')} } from ${quote(from)};\n`;
}

/** Stands for a bundled module in the file `within`. */
function forward(graph, path, within) {
  const from = specifier(within, graph.homes.get(path));
  return reExport(graph, path, from, (name) => `${alias(path, name)} as ${name}`);
}

/** The source of a bundle, or of a module. In a bundle, `import.meta.url` is still the module's own. */
function sourceOf(graph, path) {
  const { modules, homes } = graph;
  if (!modules.has(path)) {
    return [...homes.keys()]
      .filter((member) => homes.get(member) === path)
      .map((member) =>
        reExport(graph, member, specifier(path, member), (name) => `${name} as ${alias(member, name)}`),
      )
      .join('');
  }
  const { text } = modules.get(path);
  if (!homes.has(path)) return text;
  const own = `new URL(${quote(specifier(homes.get(path), path))}, import.meta.url).href`;
  return text.replaceAll('import.meta.url', own);
}

/** Leads each import into the same bundle, straight to another bundle, or to a module's own file. */
function linker(graph) {
  const homeOf = (path) => graph.homes.get(path) ?? path;
  function link({ kind, importer, namespace, path }) {
    if (kind === 'entry-point') return { path, namespace: 'module' };
    const target = namespace === 'module' && resolveImport(graph, importer, path);
    if (!target) return { path, external: true };
    const within = homeOf(importer);
    if (kind !== 'import-statement' || !graph.homes.has(target))
      return { path: specifier(within, target), external: true };
    if (homeOf(target) === within) return { path: target, namespace: 'module' };
    return { path: `${target} in ${within}`, namespace: 'import', pluginData: { target, within } };
  }
  return {
    name: 'linker',
    setup(build) {
      build.onResolve({ filter: /^/ }, link);
      build.onLoad({ filter: /^/, namespace: 'module' }, ({ path }) => ({ contents: sourceOf(graph, path) }));
      build.onLoad({ filter: /^/, namespace: 'import' }, ({ pluginData: { target, within } }) => ({
        contents: forward(graph, target, within),
      }));
    },
  };
}

/** esbuild puts `_` before the name of a class that refers to itself. Its `keepNames` would slow every closure. */
const keepClassNames = (text) => text.replace(/^var \w+ = class _(\w+).*\{$/gm, '$&\n  static name = "$1";');

/** The text, imports and exports of each module, by its path in dist/. */
function modulesOf({ outputFiles, metafile }) {
  const texts = new Map(outputFiles.map(({ path, text }) => [path, text]));
  return new Map(
    Object.entries(metafile.outputs).map(([file, { imports, exports }]) => [
      relative('dist', file),
      { text: texts.get(resolve(file)), imports, exports },
    ]),
  );
}

/** The path in dist/ of each `kindsmith/…`. */
function exportsOf({ name, exports }) {
  const modules = Object.entries(exports).filter(([, target]) => target.default);
  return new Map(modules.map(([key, target]) => [join(name, key), relative('dist', target.default)]));
}

/** The files that add to or replace those of `compiled`, which is esbuild's result with a file for a file. */
export async function bundle(compiled, manifest) {
  const [modules, ownExports] = [modulesOf(compiled), exportsOf(manifest)];
  const homes = assignHomes({ modules, ownExports });
  const graph = { modules, ownExports, homes };
  // An import of the package by its name goes through a file that is loaded already.
  const importsBundled = (path) =>
    modules.get(path).imports.some((each) => homes.has(join(dirname(path), each.path)));
  const importers = [...modules.keys()].filter((path) => !homes.has(path) && importsBundled(path));
  const { outputFiles } = await build({
    entryPoints: [...new Set(homes.values()), ...importers].map((path) => ({
      in: path,
      out: path.slice(0, -3),
    })),
    outdir: 'dist',
    bundle: true,
    format: 'esm',
    target: 'node20',
    plugins: [linker(graph)],
    logLevel: 'warning',
    write: false,
  });
  const forwarders = [...homes.keys()].map((path) => ({
    path: resolve('dist', path),
    contents: Buffer.from(forward(graph, path, path)),
  }));
  const linked = outputFiles.map(({ path, text }) => ({ path, contents: Buffer.from(keepClassNames(text)) }));
  return [...linked, ...forwarders];
}
