// All that a witness remembers:
//   state.json               each log's key and latest accepted checkpoint, replaced whole
//   cosignatures/SLUG.jsonl  its earliest cosignature of each size, which is also the queue of those to send
//   evidence/SLUG.*.json     why it would not sign

import { existsSync } from 'node:fs';
import { mkdir, readdir, readFile, truncate } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { z } from 'zod';
import { NoticeError } from '../errors.ts';
import { digestOf } from '../ledger/blob.ts';
import { slugSchema } from '../ledger/text.ts';
import { equalBytes, toHex, utf8 } from '../log/bytes.ts';
import { readCheckpoint } from '../log/checkpoint.ts';
import { cosignatureFileLine, noteInFileLine } from '../log/cosignature.ts';
import { formatVerifierKey, parseVerifierKey } from '../log/keys.ts';
import { parseNote } from '../log/note.ts';
import { KeyedQueue } from '../service/keyed-queue.ts';
import { lockFolder } from '../store/connect/folder-lock.ts';
import { appendDurably, replaceDurably, syncFolder } from '../store/durable-files.ts';
import { openHead, type SignedHead } from './served-log.ts';

const stateSchema = z.strictObject({
  format: z.literal(1),
  logs: z.array(
    z.strictObject({
      slugs: z.array(slugSchema).min(1),
      key: z.string(),
      checkpoint: z.string(),
      sent: z.int().min(0),
    }),
  ),
  sha256: z.string(),
});

/** A log is known by its origin, and also by every slug under which it was seen, on whatever server. */
export interface KnownLog {
  /** The first names its files. */
  slugs: string[];
  head: SignedHead;
  /** How many cosignatures at the start of its file the server has all taken. */
  sent: number;
}

/** What is in memory of a file of cosignatures. */
interface Outbox {
  lines: number;
  last?: string;
  /** By line, from 0. */
  unsent: Map<number, string>;
}

/** The folder cannot be read or written, so the witness must stop. */
export class StateError extends NoticeError {
  static override readonly code: string = 'bad-state';
  override name = 'StateError';
}

function damaged(path: string, cause: string): StateError {
  return new StateError(
    `${path} is damaged: ${cause}. A witness that forgot what it signed could sign a fork, so restore the file, or start again with a new key and folder.`,
  );
}

const checksum = (logs: unknown) => digestOf(utf8(JSON.stringify(logs)));

/** What was signed and by whom, without the times. */
function substance(cosigned: string): string {
  const { text, signatures } = parseNote(cosigned);
  return text + signatures.map(({ name, id }) => `${name}+${toHex(id)}`).join();
}

export class StateFolder {
  readonly close: () => Promise<void>;
  readonly #folder: string;
  readonly #writes = new KeyedQueue();
  /** By origin. It only ever holds what is on disk. */
  #logs = new Map<string, KnownLog>();
  readonly #outboxes = new Map<string, Outbox>();

  private constructor(folder: string, unlock: () => Promise<void>) {
    this.#folder = folder;
    this.close = unlock;
  }

  static async open(folder: string): Promise<StateFolder> {
    const first = await mkdir(resolve(folder), { recursive: true, mode: 0o700 });
    for (let made = resolve(folder); first && made.length >= first.length; made = dirname(made))
      await syncFolder(dirname(made));
    const state = new StateFolder(
      folder,
      await lockFolder(folder, 'Two witnesses cannot share a state folder.'),
    );
    try {
      await state.#load();
      return state;
    } catch (error) {
      await state.close();
      throw error;
    }
  }

  get #statePath(): string {
    return join(this.#folder, 'state.json');
  }

  async #load(): Promise<void> {
    const signed = join(this.#folder, 'cosignatures');
    if (existsSync(this.#statePath)) await this.#loadState();
    else if (existsSync(signed))
      throw damaged(this.#statePath, 'it is missing from a folder that has been used');
    const logs = [...this.#logs.values()];
    for (const file of existsSync(signed) ? await readdir(signed) : []) {
      if (file.endsWith('.jsonl') && !logs.some(({ slugs }) => `${slugs[0]}.jsonl` === file))
        throw damaged(this.#statePath, `it lacks the log of ${join(signed, file)}`);
    }
    for (const log of logs) await this.#loadCosignatures(log);
    // The last run may have been killed before what was just read had reached the disk.
    await this.#save();
    for (const part of ['cosignatures', 'evidence'])
      await mkdir(join(this.#folder, part), { recursive: true });
    await syncFolder(this.#folder);
  }

  async #loadState(): Promise<void> {
    const text = await readFile(this.#statePath, 'utf8');
    try {
      const { logs, sha256 } = stateSchema.parse(JSON.parse(text));
      if (checksum(logs) !== sha256) throw new Error('the checksum differs');
      for (const { slugs, key, checkpoint, sent } of logs) {
        const head = openHead(checkpoint, parseVerifierKey(key));
        this.#logs.set(head.origin, { slugs, head, sent });
      }
    } catch {
      throw damaged(this.#statePath, 'it is not as this witness wrote it');
    }
  }

  async #loadCosignatures(log: KnownLog): Promise<void> {
    const path = this.cosignaturesPath(log);
    if (existsSync(path)) {
      // A line that a crash cut short was never sent.
      const bytes = await readFile(path);
      const whole = bytes.lastIndexOf('\n') + 1;
      if (whole < bytes.length) await truncate(path, whole);
    }
    const notes = await this.cosignatures(log);
    for (const { size, root } of notes.map(readCheckpoint)) {
      if (size > log.head.size || (size === log.head.size && !equalBytes(root, log.head.root)))
        throw damaged(this.#statePath, `it does not cover the checkpoint of size ${size} in ${path}`);
    }
    if (log.sent > notes.length) log.sent = 0;
    const unsent = new Map([...notes.entries()].slice(log.sent));
    this.#outboxes.set(log.head.origin, { lines: notes.length, last: notes.at(-1), unsent });
  }

  #write(path: string, write: () => Promise<void>): Promise<void> {
    return this.#writes.run(path, write).catch((cause: Error) => {
      throw new StateError(`Cannot write ${path}: ${cause.message}`, { cause });
    });
  }

  #save(changed?: KnownLog): Promise<void> {
    return this.#write(this.#statePath, async () => {
      const next = new Map(this.#logs);
      if (changed) next.set(changed.head.origin, changed);
      const logs = [...next.values()].map(({ slugs, head, sent }) => ({
        slugs,
        key: formatVerifierKey(head.key),
        checkpoint: head.note,
        sent,
      }));
      const state = { format: 1, logs, sha256: checksum(logs) };
      await replaceDurably(this.#statePath, `${JSON.stringify(state, null, 2)}\n`);
      this.#logs = next;
    });
  }

  bySlug(slug: string): KnownLog | undefined {
    return [...this.#logs.values()].find(({ slugs }) => slugs.includes(slug));
  }

  byOrigin(origin: string): KnownLog | undefined {
    return this.#logs.get(origin);
  }

  /** Once this returns, no crash can make the witness forget the checkpoint. */
  async remember(slug: string, head: SignedHead): Promise<KnownLog> {
    const known = this.byOrigin(head.origin);
    if (known?.head.note === head.note && known.slugs.includes(slug)) return known;
    const log = { slugs: [...new Set([...(known?.slugs ?? []), slug])], head, sent: known?.sent ?? 0 };
    await this.#save(log);
    return log;
  }

  cosignaturesPath({ slugs }: KnownLog): string {
    return join(this.#folder, 'cosignatures', `${slugs[0]}.jsonl`);
  }

  /** Cosigned checkpoints, oldest first. */
  async cosignatures(log: KnownLog): Promise<string[]> {
    const path = this.cosignaturesPath(log);
    const lines = existsSync(path) ? (await readFile(path, 'utf8')).split('\n').slice(0, -1) : [];
    return lines.map((line, k) => {
      try {
        return noteInFileLine(line, path);
      } catch {
        throw damaged(path, `line ${k + 1} is not a cosigned checkpoint`);
      }
    });
  }

  #outbox({ head }: KnownLog): Outbox {
    const outbox = this.#outboxes.get(head.origin) ?? { lines: 0, unsent: new Map() };
    this.#outboxes.set(head.origin, outbox);
    return outbox;
  }

  /** Keeps a cosigned checkpoint to be sent. Gives false, and keeps nothing, if it only repeats the last at a later time. */
  async keep(log: KnownLog, cosigned: string): Promise<boolean> {
    const outbox = this.#outbox(log);
    if (outbox.last && substance(outbox.last) === substance(cosigned)) return false;
    const path = this.cosignaturesPath(log);
    await this.#write(path, async () => {
      await appendDurably(path, cosignatureFileLine(cosigned));
      if (outbox.lines === 0) await syncFolder(dirname(path));
    });
    outbox.unsent.set(outbox.lines++, cosigned);
    outbox.last = cosigned;
    return true;
  }

  /** With their lines, oldest first. */
  unsent(log: KnownLog): [line: number, cosigned: string][] {
    return [...this.#outbox(log).unsent];
  }

  async markSent(log: KnownLog, lines: readonly number[]): Promise<void> {
    const outbox = this.#outbox(log);
    for (const line of lines) outbox.unsent.delete(line);
    const [sent = outbox.lines] = outbox.unsent.keys();
    if (sent !== log.sent) await this.#save({ ...log, sent });
  }

  evidencePath(name: string): string {
    return join(this.#folder, 'evidence', `${name}.json`);
  }

  /** The first evidence of a name stays, so that a server can neither overwrite it nor fill the disk. */
  async saveEvidence(name: string, text: string): Promise<string> {
    const path = this.evidencePath(name);
    await this.#write(path, async () => (existsSync(path) ? undefined : replaceDurably(path, text)));
    return path;
  }
}
