import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { cached } from '../../runtime/values/lazy.js';

/** A temporary folder, which is there only once a file has been asked for. */
export class KubeconfigFiles {
  readonly #paths = new Map<string, string>();
  #folder: string | undefined;

  pathOf(text: string): string {
    return cached(this.#paths, text, () => {
      this.#folder ??= mkdtempSync(join(tmpdir(), 'kindsmith-'));
      const path = join(this.#folder, `kubeconfig-${this.#paths.size}`);
      writeFileSync(path, text, { mode: 0o600 });
      return path;
    });
  }

  remove(): void {
    if (this.#folder) rmSync(this.#folder, { recursive: true, force: true });
  }
}
