import type { ForwardDetails } from '../../../analysis/forward/details.ts';
import { Book } from '../../../ledger/forward/book.ts';
import type { Entry, EntryOf } from '../../../ledger/forward/entries.ts';
import { outcomeReader } from '../../../ledger/forward/round-data.ts';
import { valuesOf } from '../../../ledger/forward/values.ts';
import { count, quoteSome } from '../../../wording.ts';
import type { CsvTable } from '../../csv.ts';
import { CourseFigures, drawCourse } from '../../forward/figures.tsx';
import { Settings } from '../../forward/parts/settings.tsx';
import { KeyFigures, ranked, Standings } from '../../forward/parts/standings.tsx';
import { describeEntry, remarkOf } from '../../forward/words.ts';
import { Facts, VerdictBlock } from '../../parts/blocks.tsx';
import { type Account, type ReportedLog, rowsOf } from '../model.ts';
import { methodsOf, paperTable } from './paper.ts';

type Log = ReportedLog<Entry, EntryOf<'project'>>;

const CELLS_AT_ONCE = 10_000;

function logTable({ entries }: Log): CsvTable {
  const rowOf = (entry: Entry) => ({
    ...entry,
    ...entry.state,
    what: describeEntry(entry),
    remark: remarkOf(entry),
    pValueAsFirstPosted: (entry.state.asFirstPosted ?? entry.state).pValue,
  });
  return {
    fields: [
      'index',
      'time',
      'team',
      'type',
      'what',
      'remark',
      'entrants',
      'scored',
      'evidence',
      'pValue',
      'pValueAsFirstPosted',
    ],
    batches: rowsOf(entries(), rowOf),
  };
}

/** It holds only outcomes, which are public once they are posted. */
function roundsTable({ first: { definition }, blob }: Log, book: Book): CsvTable {
  const { series, input } = definition;
  // The prefix keeps a user's name from repeating one of ours, or from starting a formula.
  const columns = series.map((name) => `outcome.${name}`);
  const read = outcomeReader(definition, blob);
  async function rowOf(round: number) {
    const [posting, first] = [book.outcomes[round], book.firstOutcomes[round]];
    const row = { round, ...book.rounds[round] };
    if (!posting) return row;
    const { values, riskFree } = await read(posting);
    return {
      ...row,
      postedBy: first.entry,
      correctedBy: posting === first ? undefined : posting.entry,
      riskFree,
      ...Object.fromEntries(valuesOf({ series }, values).map((value, k) => [columns[k], value])),
    };
  }
  return {
    fields: [
      'round',
      'period',
      'deadline',
      'scheduledBy',
      'postedBy',
      'correctedBy',
      ...(input === 'weight' ? ['riskFree'] : []),
      ...columns,
    ],
    batches: rowsOf(book.rounds.keys(), rowOf, Math.ceil(CELLS_AT_ONCE / (series.length + 10))),
  };
}

export async function accountOfForward(log: Log, { state, course }: ForwardDetails): Promise<Account> {
  const { definition } = log.first;
  const book = new Book();
  const corrections: [string, string][] = [];
  let last: Entry = log.first;
  for await (const entry of log.entries()) {
    await book.add(entry, log.blob);
    if (entry.type === 'correction') {
      const periods = entry.rounds.map((round) => book.rounds[round].period);
      corrections.push([
        `Entry ${entry.index}, by ${entry.team}`,
        `${quoteSome(periods, 5)}: ${entry.reason}`,
      ]);
    }
    last = entry;
  }
  const { measure, verdict, rounds, seats, asFirstPosted } = state;
  const entrants = ranked(state.entrants);
  const lines = new Map(course.entrants.map((entrant) => [entrant.name, entrant]));
  const drawings =
    rounds.scored > 0 &&
    entrants.length > 0 &&
    drawCourse(
      definition,
      { ...course, entrants: entrants.flatMap(({ name }) => lines.get(name) ?? []) },
      true,
    );
  const entrantRows = book.entrants.map(({ params, ...entrant }, seat) => ({
    ...entrant,
    ...state.entrants[seat],
    params: params && JSON.stringify(params),
  }));
  const { from } = definition;
  return {
    last,
    findings: [{ measure, verdict, what: `forward test after entry ${last.index}` }],
    body: (
      <>
        <VerdictBlock verdict={verdict} />
        <KeyFigures definition={definition} state={state} />
        {definition.description && <p class="prose">{definition.description}</p>}
        {drawings && (
          <CourseFigures
            drawings={drawings}
            seats={seats}
            scored={rounds.scored}
            isCorrected={Boolean(asFirstPosted)}
          />
        )}
        <h2>Who entered what</h2>
        <Standings definition={definition} entrants={entrants} />
        {corrections.length > 0 && (
          <>
            <h2>Corrections</h2>
            <Facts rows={corrections} />
          </>
        )}
        <h2>Fixed settings</h2>
        {from && (
          <p>
            This test follows the search <code>{from.origin}</code>, as that stood after{' '}
            {count(from.size, 'entry')}, with the root <code>{from.root}</code>.
          </p>
        )}
        <Settings definition={definition} />
      </>
    ),
    methods: methodsOf(definition, state, book),
    table: paperTable(definition, state),
    limits:
      'The verdict allows only for the entrants in this log, and cannot know whether other tests were run, whether the outcomes are true, or whether one was known before its deadline.',
    copies: {
      'log.csv': { about: 'Each entry, and the p-value after it', table: () => logTable(log) },
      'rounds.csv': {
        about: 'Each round, with its deadline and outcome',
        table: () => roundsTable(log, book),
      },
      'entrants.csv': {
        about: 'Each entrant, with its advantage and p-value',
        table: () => ({
          fields: [
            'name',
            'team',
            'entry',
            'total',
            'advantage',
            'evidence',
            'adjustedPValue',
            'params',
            'note',
          ],
          batches: [entrantRows],
        }),
      },
    },
  };
}
