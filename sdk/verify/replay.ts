import { VerificationError } from '../../src/errors.ts';
import type { BlobSource } from '../../src/ledger/blob.ts';
import type { Deadlines } from '../../src/ledger/deadlines.ts';
import { isBefore, type LogEntry, type ProjectEntry } from '../../src/ledger/entry.ts';
import { traitsOf } from '../../src/ledger/formats.ts';
import { canonicalJson } from '../../src/ledger/json.ts';
import { type AnyEntry, kindOf, KINDS as LEDGER_KINDS } from '../../src/ledger/kinds.ts';
import { type Details, type Findings, KINDS, type KindReplay, type ReplayOptions } from './kinds.ts';

/** What later formats refuse and format 1 only reports, since an honest server of that format could have written it. */
export interface Irregularity {
  entry: number;
  kind: 'time' | 'conclusion';
  message: string;
}

/** Checks what every log must keep to, entry by entry, and has the project's kind do the rest. */
export class LogReplay {
  readonly #first: ProjectEntry;
  readonly #kind: KindReplay;
  readonly #opened: { after(entry: LogEntry): string[] };
  readonly #blob: BlobSource;
  readonly #read: Set<string>;
  readonly #irregularities: Irregularity[] = [];
  #last: LogEntry;

  private constructor(first: ProjectEntry, kind: KindReplay, blob: BlobSource, read: Set<string>) {
    this.#first = this.#last = first;
    this.#kind = kind;
    this.#opened = LEDGER_KINDS[kindOf(first)].followBlobs();
    this.#blob = blob;
    this.#read = read;
  }

  /** `source` must refuse bytes that do not match their digest. */
  static async begin(first: AnyEntry, source: BlobSource, options: ReplayOptions): Promise<LogReplay> {
    if (first.type !== 'project') throw new VerificationError('the first entry must be the project');
    const read = new Set<string>();
    const blob: BlobSource = (digest) => {
      read.add(digest);
      return source(digest);
    };
    return new LogReplay(first, await KINDS[kindOf(first)].begin(first, blob, options), blob, read);
  }

  async apply(entry: LogEntry): Promise<void> {
    if (entry.format !== this.#first.format || kindOf(entry) !== kindOf(this.#first))
      throw new VerificationError("it does not have its project's format and kind");
    const { state, irregularity } = await this.#kind.apply(entry);
    if (canonicalJson(state) !== canonicalJson(entry.state))
      throw new VerificationError('the state that it records is not the one that the entries give');
    for (const digest of this.#opened.after(entry)) if (!this.#read.has(digest)) await this.#blob(digest);

    const { time } = this.#last;
    if (isBefore(entry.time, time))
      this.#report({
        entry: entry.index,
        kind: 'time',
        message: `it is dated ${entry.time}, before its predecessor's ${time}`,
      });
    if (irregularity) this.#report({ entry: entry.index, ...irregularity });
    this.#last = entry;
  }

  #report(irregularity: Irregularity): void {
    if (!traitsOf(this.#first.definition).toleratesIrregularities)
      throw new VerificationError(irregularity.message);
    this.#irregularities.push(irregularity);
  }

  details(findings: Findings): Promise<Details> {
    return this.#kind.details(findings, this.#last);
  }

  deadlines(): Deadlines | undefined {
    return this.#kind.deadlines?.();
  }

  async findings(): Promise<Findings & { title: string; closed: boolean; irregularities?: Irregularity[] }> {
    const irregularities = this.#irregularities;
    return {
      title: this.#first.definition.title,
      closed: this.#last.state.closed,
      ...(await this.#kind.findings(this.#last)),
      ...(irregularities.length > 0 && { irregularities }),
    };
  }
}
