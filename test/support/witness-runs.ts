import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, vi } from 'vitest';
import { toBase64, utf8 } from '../../src/log/bytes.ts';
import { readCheckpoint, signCheckpoint } from '../../src/log/checkpoint.ts';
import { createSigner, formatVerifierKey } from '../../src/log/keys.ts';
import { planConsistency, planInclusion } from '../../src/log/plan-proof.ts';
import { appendLeaf, EMPTY_TREE, leafHash, rootHash } from '../../src/log/tree.ts';
import { MAIN, run } from './command.ts';
import { unique } from './server.ts';

/** Serves on loopback until the test ends. `answer` gives a status, a body and perhaps headers. */
export async function serve(answer) {
  const server = createServer(async (request, response) => {
    const body = await text(request).catch(() => '');
    const [status, reply = '', headers = {}] = await answer(new URL(request.url, 'http://x'), body, request);
    response.writeHead(status, headers).end(typeof reply === 'string' ? reply : JSON.stringify(reply));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** A log whose entries are the letters of `history`, which its operator can change at will. */
export class PliableLog {
  history: string;
  signer;
  /** The cosigned checkpoints that were posted. */
  posted: string[] = [];
  /** May give the answer to a request in the log's place. */
  interfere = (_route, _body): unknown => undefined;

  constructor(history, origin = unique('example.org/log')) {
    this.history = history;
    this.signer = createSigner(origin, randomBytes(32));
  }

  get key() {
    return formatVerifierKey(this.signer.key);
  }

  #rootOf(letters) {
    const leaves = [...letters].map((letter) => leafHash(utf8(letter)));
    return rootHash(leaves.reduce((tree, leaf) => appendLeaf(tree, leaf).frontier, EMPTY_TREE));
  }

  checkpointOf(history) {
    return signCheckpoint({ size: history.length, root: this.#rootOf(history) }, this.signer);
  }

  #prove({ nodes, assemble }) {
    const under = ({ level, index }) => this.history.slice(index * 2 ** level, (index + 1) * 2 ** level);
    return assemble(nodes.map((node) => this.#rootOf(under(node)))).map(toBase64);
  }

  inclusion(index, size) {
    return this.#prove(planInclusion(index, size));
  }

  consistency(from, to) {
    return this.#prove(planConsistency(from, to));
  }

  answer(route, query, body) {
    const size = Number(query.get('size') ?? query.get('to') ?? this.history.length);
    if (size > this.history.length) return [422];
    const checkpoint = this.checkpointOf(this.history.slice(0, size));
    if (route === 'key') return [200, this.key];
    if (route === 'checkpoint') return [200, checkpoint];
    if (route === 'cosignatures') return [201, { count: this.posted.push(body) }];
    if (route === 'consistency') {
      const from = Number(query.get('from'));
      return [200, { from, to: size, checkpoint, proof: this.consistency(from, size) }];
    }
    const index = Number(route.split('/')[1]);
    return [200, { index, entry: this.history[index], checkpoint, proof: this.inclusion(index, size) }];
  }
}

/** Serves the logs that the object holds, by slug, at the time of each request. */
export function serveLogs(logs) {
  return serve(async ({ pathname, search, searchParams }, body) => {
    const [slug, ...rest] = pathname.split('/').slice(3);
    const route = rest.join('/');
    if (!logs[slug]) return [404];
    return (await logs[slug].interfere(route + search, body)) ?? logs[slug].answer(route, searchParams, body);
  });
}

export const sizesOf = (notes) => notes.map((note) => readCheckpoint(note).size);

export const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 50 });

/** A new state folder with a new key, or else with the C2SP witness at `via`. */
export async function newWitness(scratch, via = undefined) {
  const name = unique('witness');
  const [state, keyFile] = [scratch(name), scratch(`${name}.key`)];
  const made = await run(['witness', 'keygen', `${name}.example`, '--out', keyFile]);
  expect(made.status).toBe(0);
  const signing = via ? ['--via', via] : ['--key-file', keyFile];
  const args = (url, rest) => ['witness', 'run', ...rest, '--url', url, '--state', state, ...signing];
  const file = (slug) => join(state, 'cosignatures', `${slug}.jsonl`);
  return {
    state,
    keyFile,
    file,
    key: made.stdout.trimEnd().split('\n').at(-1),
    run: (url, ...rest) => run(args(url, rest)),
    /** The whole lines of its own file. */
    signed: (slug) =>
      (existsSync(file(slug)) ? readFileSync(file(slug), 'utf8') : '')
        .split('\n')
        .slice(0, -1)
        .map((line) => JSON.parse(line)),
    evidence: () => readdirSync(join(state, 'evidence')).map((each) => join(state, 'evidence', each)),
    /** Runs it in a process of its own. */
    spawn(url, rest, env = {}) {
      const child = spawn(process.execPath, [MAIN, ...args(url, rest)], { env: { ...process.env, ...env } });
      const exited = once(child, 'close').then(([status, signal]) => status ?? signal);
      const stop = (signal) => {
        child.kill(signal);
        return exited;
      };
      const running = { output: '', exited, stop };
      for (const stream of [child.stdout, child.stderr])
        stream.on('data', (chunk) => (running.output += chunk));
      onTestFinished(() => stop('SIGKILL'));
      return running;
    },
  };
}
