// The commands and their flags. Each command is imported when it runs, so that serving never loads the generator.
import { Command, Help, Option } from 'commander';
import type { Flag } from '../server/flags/values.js';
import { flagName, flags } from '../server/flags/flags.js';
import { version } from '../server/running-copy.js';
import type { CheckOptions } from './check.js';
import { byTopic } from './flag-topics.js';
import type { ImportOptions } from './import.js';
import type { ServerChoice } from './running-server.js';
import type { CommandLine } from './serving.js';

/** Leaves room for descriptions in a terminal of 80 columns. */
const MAX_TERM_WIDTH = 32;

const padWidth = (command: Command, help: Help) =>
  Math.min(new Help().padWidth(command, help), MAX_TERM_WIDTH);

/** A flag that is too long for its column gets a line of its own. */
function formatItem(term: string, width: number, description: string, help: Help): string {
  const format = (text: string) => Help.prototype.formatItem.call(help, text, width, description, help);
  return term.length > width ? `  ${term}\n${format('')}` : format(term);
}

const listed = (value: string, earlier: string[] = []) => [...earlier, ...value.split(',')];

/** Before the first value, `earlier` is the default, which is dropped. */
const repeated = (value: string, earlier: unknown) => [...(Array.isArray(earlier) ? earlier : []), value];

function optionOf(option: string, flag: Flag<unknown>): Option {
  const value = flag.placeholder === 'true|false' ? `[${flag.placeholder}]` : `<${flag.placeholder}>`;
  const short = option.length === 1 ? `-${option}, ` : '';
  const declared = new Option(`${short}${flagName(option)} ${value}`, flag.description).default(flag.default);
  return flag.repeatable ? declared.argParser(repeated) : declared;
}

/** Adds a command that takes the server's flags. */
function serving(
  program: Command,
  name: string,
  description: string,
  run: (line: CommandLine) => Promise<void>,
): Command {
  // Strays are left for the command, which reports every wrong option at once.
  const command = program.command(name).description(description).allowUnknownOption().allowExcessArguments();
  command.version(version);
  for (const [heading, entries] of byTopic(Object.entries<Flag<unknown>>(flags), ([key]) => flagName(key))) {
    for (const [option, flag] of entries) command.addOption(optionOf(option, flag).helpGroup(heading));
  }
  return command.action(() => {
    const typed = Object.entries(command.opts()).filter(
      ([key]) => command.getOptionValueSource(key) === 'cli',
    );
    return run({ command: name, options: Object.fromEntries(typed), strays: command.args });
  });
}

/** Adds a command that works through a running server. */
const asking = (program: Command, name: string, description: string) =>
  program
    .command(name)
    .description(description)
    .option('--kubeconfig <file>', "the server's kubeconfig, if not the data folder's")
    .option('--context <name>', 'the context to use, if not the current one');

function addSchemaCommands(program: Command): void {
  program
    .command('init')
    .description('make a project with one example kind, as a CRD in YAML')
    .argument('[folder]', 'where to make it', '.')
    .action(async (folder: string) => (await import('./init.js')).init(folder));

  program
    .command('generate')
    .description('turn schemas/ into generated/')
    .option('--check', 'write nothing, and fail if generated/ is out of date')
    .action(async (options: { check?: true }) => (await import('./generate.js')).generate(options));

  program
    .command('check')
    .description('fail on schema changes that would break clients or stored objects')
    .requiredOption('--against <ref>', 'the git ref or the folder that has the former schemas')
    .addOption(
      new Option('--format <format>', 'how to print the changes').choices(['text', 'json']).default('text'),
    )
    // 1 means a breaking change, so wrong usage is 2.
    .exitOverride(({ exitCode }) => process.exit(exitCode && 2))
    .action(async (options: CheckOptions) => (await import('./check.js')).check(options));

  program
    .command('import')
    .description('write schemas from OpenAPI v3 files, or else from a running server')
    .argument('[files...]', 'OpenAPI v3 documents, in JSON or YAML')
    .option('--kubeconfig <file>', "the server's kubeconfig, if not the one that kubectl uses")
    .option('--context <name>', 'the context to use, if not the current one')
    .option('--group <names>', 'only these groups, such as cert-manager.io,core', listed)
    .option('--kind <names>', 'only these kinds, such as Certificate,deployments.apps', listed)
    .option('--force', 'replace files that exist')
    .action(async (files: string[], options: ImportOptions) =>
      (await import('./import.js')).importSchemas(files, options),
    );

  program
    .command('export')
    .description('print plain CRDs for a cluster, and say what they cannot carry')
    .option('--output <folder>', 'write a file for each kind there')
    .action(async (options: { output?: string }) => (await import('./export.js')).exportProject(options));

  program
    .command('docs')
    .description('write the OpenAPI documents and a reference site')
    .option('--output <folder>', 'where to write them', 'api-docs')
    .action(async (options: { output: string }) => (await import('./docs.js')).docs(options));
}

function addServerCommands(program: Command): void {
  serving(program, 'serve', "serve the project's kinds and the built-in ones", async (line) =>
    (await import('./serve.js')).serve(line),
  );
  serving(program, 'dev', 'generate and serve, and do so again on each save', async (line) =>
    (await import('./dev.js')).dev(line),
  );

  program
    .command('envtest')
    .description("print a folder for KUBEBUILDER_ASSETS, with which Go's envtest runs on kindsmith")
    .argument('[folder]', "where to write it, if not in the user's cache")
    .action(async (folder?: string) => (await import('./envtest.js')).envtest(folder));

  asking(program, 'backup', "write all of a running server's data to a file")
    .argument('<file>', 'where to write it')
    .action(async (file: string, choice: ServerChoice) => (await import('./backup.js')).backup(file, choice));

  const restore = serving(program, 'restore', 'fill an empty store from a backup', async (line) =>
    (await import('./restore.js')).restore(line),
  ).argument('<file>', 'the backup');
  // It takes a server's whole command line, of which only these flags matter.
  for (const option of restore.options)
    option.hideHelp(!/^(data-dir|storage|etcd|encryption|egress)/.test(option.name()));

  asking(
    program,
    'migrate',
    'have a running server rewrite its objects in the current versions and keys',
  ).action(async (choice: ServerChoice) => (await import('./migrate.js')).migrate(choice));
}

export function createProgram(): Command {
  const program = new Command('kindsmith')
    .description('Write a schema, get a Kubernetes-style API server. Commands work on the current folder.')
    .version(version)
    .configureHelp({ padWidth, formatItem })
    .addHelpText(
      'after',
      '\nTo begin:\n  kindsmith init shop && cd shop\n  kindsmith generate\n  kindsmith serve',
    );
  addSchemaCommands(program);
  addServerCommands(program);
  return program;
}
