import { expect, onTestFinished } from 'vitest';
import { launch, run } from './commands.js';

const COMMENT = /^(?:\/\/|#) (\S+)\n/;

/**
 * The steps in a page's code blocks. A block of `sh` is commands; in one of `console` each has a `$`
 * and may be followed by what it prints; any other is a file, named by a comment in its first line.
 */
export function stepsOf(markdown) {
  return [...markdown.matchAll(/^```(\w+)\n(.*?)^```$/gms)].flatMap(([, language, text]) => {
    if (language === 'sh')
      return text
        .trimEnd()
        .split('\n')
        .map((command) => ({ command }));
    if (language !== 'console') return [{ file: COMMENT.exec(text)[1], text }];
    return text
      .split(/^\$ /m)
      .slice(1)
      .map((entry) => {
        const [command, ...lines] = entry.trimEnd().split('\n');
        return { command, output: lines.join('\n') };
      });
  });
}

/** Takes the steps as a reader would, who leaves a server running and lets `dev` reload after saving a schema. */
export async function follow(steps, project) {
  const options = {
    cwd: project.root,
    env: { KUBECACHEDIR: project.path('.kindsmith/kubectl'), npm_config_offline: 'true' },
  };
  let dev;
  for (const { command, output, file, text } of steps) {
    const [, name, value] = /^export (\w+)=(.*)/.exec(command) ?? [];
    if (file) {
      if (dev) dev.output.stdout = '';
      project.write({ [file]: text });
      if (file.startsWith('schemas/')) await dev.printed('Reloaded');
    } else if (name) {
      options.env[name] = value;
    } else if (/kindsmith (dev|serve)/.test(command)) {
      // As in a terminal, Ctrl-C must reach npx and all that it has started.
      dev = launch('sh', ['-c', command], { ...options, detached: true });
      onTestFinished(async () => {
        process.kill(-dev.child.pid, 'SIGINT');
        await dev.exited;
      });
      await dev.printed('Serving on');
    } else {
      const { code, stdout, stderr } = await run('sh', ['-c', command], options);
      if (output) expect((stdout + stderr).trimEnd(), command).toBe(output);
      else expect(code, `${command}\n${stderr}`).toBe(0);
    }
  }
}
