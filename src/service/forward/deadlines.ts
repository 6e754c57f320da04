import type { Deadlines } from '../../ledger/deadlines.ts';
import { deadlinesOf, type RoundTally } from '../../ledger/forward/deadlines.ts';
import { Shelf } from '../cache.ts';
import { loadBook } from './books.ts';
import { countedPredictions } from './predictions.ts';
import type { OpenForward } from './project.ts';

const ROUNDS_AT_ONCE = 200;

/** A scored round's predictions never change, so its tally is worked out once. */
const tallied = new Shelf<readonly RoundTally[]>('present', (tallies) => 64 * tallies.length);

export async function deadlines(project: OpenForward): Promise<Deadlines> {
  const { ledger, slug, size } = project;
  const { book } = await loadBook(project, size);
  const scored = book.outcomes.length;
  return ledger.loads.run(`tallies ${slug}`, async () => {
    const tallies = [...(tallied.peek(ledger, slug) ?? [])];
    while (tallies.length < scored) {
      const [first, last] = [tallies.length, Math.min(scored, tallies.length + ROUNDS_AT_ONCE) - 1];
      const countedIn = await countedPredictions(project, { book, size }, { first, last });
      for (let round = first; round <= last; round++) {
        const entries = [...countedIn(round).values()].map(({ index }) => index);
        tallies.push({
          predictions: entries.length,
          lastEntry: entries.length > 0 ? Math.max(...entries) : undefined,
        });
      }
    }
    tallied.set(ledger, slug, tallies);
    return deadlinesOf(book, tallies.slice(0, scored));
  });
}
