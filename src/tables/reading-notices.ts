/** What in a reading changes the numbers enough to be a warning too, since not every reply shows its reading. */

import { type Notice, notice } from '../notices.ts';
import { FILL_BENCHMARK, FILL_FLAT } from '../stats/testing/dataset.ts';
import { count, quote, quoteSome } from '../wording.ts';
import { isKeyOf } from './layout/known.ts';
import type { Reading, Tally } from './reading.ts';
import { COLUMNS } from './remedies.ts';

const MOST_NAMES = 10;

function talliesText(tallies: readonly Tally[], noun: string): string {
  const most = tallies.toSorted((a, b) => b.cells - a.cells);
  const shown = most.slice(0, MOST_NAMES).map(({ name, cells }) => `${count(cells, noun)} of ${quote(name)}`);
  const rest = most.slice(MOST_NAMES);
  const others = `${count(
    rest.reduce((sum, { cells }) => sum + cells, 0),
    noun,
  )} of ${count(rest.length, 'other')}`;
  return [...shown, ...(rest.length > 0 ? [others] : [])].join(', ');
}

/** Says how many cells of which series were filled, if any were. */
export function filledNotices(filled: Reading['filled'], flat = 'as out of the market'): Notice[] {
  if (!filled?.columns.length) return [];
  const how = filled.gaps === 'flat' ? flat : "with the benchmark's values";
  return [notice('gaps-filled', `Gaps were filled ${how}: ${talliesText(filled.columns, 'cell')}.`)];
}

export function readingNotices({
  filled,
  dropped,
  idColumns,
  intervalColumns,
  layout,
}: Partial<Reading>): Notice[] {
  // Nobody takes a known layout's keys for models, so the report is enough for those.
  const ids = idColumns?.filter((name) => !isKeyOf(layout, name));
  const aside = (names: string[] | undefined, why: string) =>
    names?.length
      ? [
          notice(
            'set-aside',
            `These columns look like ${why}, and were set aside: ${quoteSome(names, MOST_NAMES)}.`,
            COLUMNS,
          ),
        ]
      : [];
  const lost =
    dropped &&
    notice(
      'values-dropped',
      `Rows were dropped for gaps in ${quoteSome(dropped.gapsIn, MOST_NAMES)}, and with them ${talliesText(dropped.lost, 'value')}. ` +
        'What those earned or lost in these periods does not count.',
      FILL_FLAT,
      FILL_BENCHMARK,
    );
  return [
    ...aside(ids, 'identifiers'),
    ...aside(intervalColumns, 'the bounds of intervals'),
    ...(lost ? [lost] : []),
    ...filledNotices(filled),
  ];
}

function summed(tallies: readonly Tally[]): Tally[] {
  const sums = new Map<string, number>();
  for (const { name, cells } of tallies) sums.set(name, (sums.get(name) ?? 0) + cells);
  return Array.from(sums, ([name, cells]) => ({ name, cells }));
}

/** What was filled and dropped in all the series of a panel. */
export function mergedTallies(readings: readonly Reading[]): Pick<Reading, 'filled' | 'dropped'> {
  const fills = readings.flatMap(({ filled }) => filled ?? []);
  const drops = readings.flatMap(({ dropped }) => dropped ?? []);
  return {
    ...(fills.length > 0 && {
      filled: { gaps: fills[0].gaps, columns: summed(fills.flatMap(({ columns }) => columns)) },
    }),
    ...(drops.length > 0 && {
      dropped: {
        gapsIn: [...new Set(drops.flatMap(({ gapsIn }) => gapsIn))],
        lost: summed(drops.flatMap(({ lost }) => lost)),
      },
    }),
  };
}
