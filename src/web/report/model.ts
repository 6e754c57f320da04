import type { Child } from 'hono/jsx';
import type { Verdict } from '../../api/verdict.ts';
import type { BlobSource } from '../../ledger/blob.ts';
import type { LogEntry, ProjectEntry } from '../../ledger/entry.ts';
import type { CsvTable } from '../csv.ts';
import type { CitedLog } from '../parts/citation.tsx';

/** A log up to the size reported, as a kind reads it. Its entries can be read any number of times. */
export interface ReportedLog<Entry extends LogEntry = LogEntry, First = ProjectEntry> {
  first: First;
  entries(): AsyncIterable<Entry>;
  blob: BlobSource;
}

/** A cell of a paper's table. It is rounded or shortened to `text` in print, and is whole in CSV. */
export type PaperCell = string | { value: number | string | null | undefined; text: string };

export interface PaperTable {
  caption: string;
  /** The first holds the columns' heads. */
  rows: PaperCell[][];
  /** How many of the first columns hold words, and so stand to the left. */
  wordColumns: number;
  /** How many rows, after the heads, are printed. The CSV has them all. */
  mostPrinted?: number;
  notes: string[];
}

/** What a kind has to say of a project. */
export interface Account {
  last: LogEntry;
  /** One for each measure. */
  findings: { measure: string; what: string; verdict: Pick<Verdict, 'text' | 'caveats'> }[];
  /** The verdicts and their figures, who tried what, and the settings. */
  body: Child;
  methods: string;
  table: PaperTable;
  /** What no check of the log can show. */
  limits: string;
  /** By file name, with what each row is. */
  copies: Record<string, { about: string; table(): CsvTable }>;
}

export interface Report extends Account {
  log: CitedLog;
  /** Without it the report rests on the server's word. */
  replay?: {
    /** What was checked, and what could not be. */
    lines: string[];
    /** What the witnesses that were named saw. */
    witnessed?: string;
    keyPinned: boolean;
    /** Entries of the export beyond the size reported. */
    later?: number;
  };
}

const ROWS_AT_ONCE = 500;

/** A row for each item, in batches. */
export async function* rowsOf<Item>(
  items: AsyncIterable<Item> | Iterable<Item>,
  rowOf: (item: Item) => object | Promise<object>,
  size: number = ROWS_AT_ONCE,
): AsyncGenerator<object[]> {
  let batch: object[] = [];
  for await (const item of items) {
    if (batch.push(await rowOf(item)) < size) continue;
    yield batch;
    batch = [];
  }
  yield batch;
}
