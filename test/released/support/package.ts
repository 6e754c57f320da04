import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';

export interface Connection {
  url: string;
  token?: string;
}

/** One built version of reality-ledger, reached only as its users reach it: through `bin` and `exports`. */
export class Package {
  readonly folder: string;

  constructor(folder: string) {
    this.folder = folder;
  }

  get #manifest() {
    return JSON.parse(readFileSync(join(this.folder, 'package.json'), 'utf8'));
  }

  get bin(): string {
    return join(this.folder, this.#manifest.bin['reality-ledger']);
  }

  /** The exported modules, such as `./sdk`. */
  get modules(): string[] {
    return Object.keys(this.#manifest.exports).filter((name) => !name.endsWith('.json'));
  }

  typesOf(module: string): string {
    return join(this.folder, this.#manifest.exports[module].types);
  }

  load(module: string) {
    const target = this.#manifest.exports[module];
    return import(pathToFileURL(join(this.folder, target.import ?? target.default)).href);
  }

  /** A client that does not retry, so that a server's error fails a test at once. */
  async client({ url, token }: Connection, options = {}) {
    const { LedgerClient } = await this.load('./sdk');
    return new LedgerClient({ url, token, retries: 0, ...options });
  }

  /** Runs a command with `--json`, and gives its reply. If it fails, the error holds its standard error. */
  async command(args: (string | number)[], connection?: Connection) {
    const { stdout } = await promisify(execFile)(
      process.execPath,
      [this.bin, ...args.map(String), '--json'],
      {
        env: { ...process.env, LEDGER_URL: connection?.url, LEDGER_TOKEN: connection?.token },
        maxBuffer: 2 ** 26,
      },
    );
    return JSON.parse(stdout);
  }

  /** Verifies an export, which is a folder or a map from paths to bytes. */
  async verify(files: string | Map<string, Uint8Array>, trust: { key: string; checkpoint?: string }) {
    const { verifyExport } = await this.load('./sdk');
    return verifyExport(
      (path: string) => (typeof files === 'string' ? readFile(join(files, path)) : files.get(path)),
      trust,
    );
  }
}
