import { doublesOf } from '../../ledger/blob.ts';
import { Book } from '../../ledger/forward/book.ts';
import type { Entry } from '../../ledger/forward/entries.ts';
import { parseEntry } from '../../ledger/stored.ts';
import { type ScoredRound, unpackRounds } from '../../stats/forward/scored-round.ts';
import { getBlobs } from '../../store/blobs.ts';
import type { Sql } from '../../store/connect/database.ts';
import { streamChanges } from '../../store/forward/changes.ts';
import { Shelf } from '../cache.ts';
import { blobSource } from '../log/entries.ts';
import type { ForwardHandle } from './project.ts';

/** A log's book and its rounds' scores. Nothing changes them once they are cached; a longer log gets copies. */
export interface Loaded {
  book: Book;
  scored: readonly ScoredRound[];
  /** They hold for every size from just after the book's last change up to this one. */
  size: number;
}

const NOTHING: Loaded = { book: new Book(), scored: [], size: 0 };

const bytesOf = ({ book, scored }: Loaded) =>
  400 * book.rounds.length + scored.length * (600 + 40 * book.entrants.length);
const latest = new Shelf<Loaded>('present', bytesOf);
const earlier = new Shelf<Loaded>('asked', bytesOf);

/** The longest cached log that one of this size extends or equals. */
function cached({ ledger, slug }: ForwardHandle, size: number): Loaded {
  const last = latest.peek(ledger, slug);
  return last && last.book.changedBy < size ? last : (earlier.peek(ledger, `${slug}/${size}`) ?? NOTHING);
}

async function extend(project: ForwardHandle, db: Sql, base: Loaded, size: number): Promise<Loaded> {
  let { book, scored } = base;
  let digests: string[] = [];
  for await (const { body, scores } of streamChanges(db, project.slug, base.size, size)) {
    const entry = parseEntry<Entry>(body);
    if (book === base.book) book = book.copy();
    await book.add(entry, blobSource(project, db));
    // An entry that scored from round 0 has the scores of all the rounds, and any other those that it added.
    if (scores?.all) [scored, digests] = [[], [...scores.all]];
    else digests.push(...(scores?.added ?? []));
  }
  const added = (await getBlobs(db, project.slug, digests)).flatMap((bytes) =>
    unpackRounds(doublesOf(bytes)),
  );
  return { book, scored: added.length > 0 ? [...scored, ...added] : scored, size };
}

/** As of `size` entries, all of which are committed. Inside a transaction, pass it. */
export async function loadBook(project: ForwardHandle, size: number, tx?: Sql): Promise<Loaded> {
  const { ledger, slug } = project;
  async function load(): Promise<Loaded> {
    const base = cached(project, size);
    if (base.size >= size) return base;
    const loaded = await extend(project, tx ?? ledger.db, base, size);
    if (size > (latest.peek(ledger, slug)?.size ?? 0)) latest.set(ledger, slug, loaded);
    else earlier.set(ledger, `${slug}/${size}`, loaded);
    return loaded;
  }
  // A long load is done once, for all who wait. A transaction cannot wait, since the load may need its connection.
  const isLong = cached(project, size) === NOTHING;
  return isLong && !tx ? ledger.loads.run(`book ${slug}`, load) : load();
}
