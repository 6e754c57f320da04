import { MEASURE_WORDS } from '../../../analysis/forward/verdict.ts';
import type { EntrantStanding, ForwardState } from '../../../api/forward/state.ts';
import type { Book } from '../../../ledger/forward/book.ts';
import type { Definition } from '../../../ledger/forward/definition.ts';
import { plannedQ } from '../../../stats/forward/planned.ts';
import { count, percentText, probability, quantity, shortened } from '../../../wording.ts';
import { benchmarkText } from '../../forward/parts/settings.tsx';
import { ranked } from '../../forward/parts/standings.tsx';
import { unitOf } from '../../forward/words.ts';
import type { PaperCell, PaperTable } from '../model.ts';

/** As many as fit on a page. */
const ENTRANTS_PRINTED = 25;

function testSentences({ length, horizon, reach, input, seats, B = 0, rng, seed }: Definition): string {
  if (length)
    return `The test had one planned look, after ${count(length, 'round')}, by StepM (Romano and Wolf 2005) over all entrants, with ${count(B, 'resample')} of the stationary bootstrap (Politis and Romano 1994) with a mean block length of ${quantity(1 / plannedQ(horizon))}, drawn by ${rng} from the seed ${seed}.`;
  const bound =
    reach && (input === 'weight' ? `an excess return of ${percentText(reach)}` : `${reach} times the scale`);
  return `The null hypothesis is that in no round is any entrant expected to beat the benchmark. It is tested by betting (Waudby-Smith and Ramdas 2024; Henzi and Ziegel 2022): an entrant's evidence is what one unit grows to by bets on its advantage, and the p-value is 1 over the mean evidence of ${seats > 1 ? `all ${count(seats, 'seat')}, where an empty seat counts 1` : 'the one seat'}, and at most 1. By Ville's (1939) inequality it is valid whenever the test is read or stopped, given a horizon of ${count(horizon, 'round')}${bound ? ` and moves within ${bound} a round` : ''}.`;
}

export function methodsOf(
  definition: Definition,
  { entrants, rounds, asFirstPosted }: ForwardState,
  book: Book,
): string {
  const { input, series, measure, cost, benchmarkName } = definition;
  const teams = new Set(entrants.map(({ team }) => team)).size;
  const span = rounds.scored ? ` (${book.rounds[0].period} to ${book.rounds[rounds.scored - 1].period})` : '';
  const benchmark = benchmarkText(definition).replace(/^./, (letter) => letter.toLowerCase());
  return [
    `In a forward test, ${count(entrants.length, 'entrant')} from ${count(teams, 'team')} sent ${input === 'weight' ? 'portfolio weights' : 'forecasts'} for ${count(series.length)} series to a signed, append-only log, which accepts them only before each round's deadline.`,
    `Of ${count(rounds.scheduled, 'scheduled round')}, ${count(rounds.scored)} ${rounds.scored === 1 ? 'was' : 'were'} scored${span}.`,
    `Each entrant is compared with the benchmark (${benchmarkName ? `${benchmarkName}: ` : ''}${benchmark}) by ${MEASURE_WORDS[measure]}${cost ? `, net of a cost of ${percentText(cost)} of each unit traded` : ''}.`,
    testSentences(definition),
    asFirstPosted &&
      'Some outcomes were corrected after they were posted, and the results are given on the corrected ones.',
  ]
    .filter(Boolean)
    .join(' ');
}

export function paperTable(definition: Definition, state: ForwardState): PaperTable {
  const { factor, sign, words } = unitOf(definition);
  const figure = (value: number | null): PaperCell => ({ value, text: quantity(value) });
  const result = (evidence: number | null, p: number | null): PaperCell[] => [
    ...(definition.length ? [] : [figure(evidence)]),
    { value: p, text: probability(p) },
  ];
  const rowOf = ({ name, team, total, advantage, evidence, adjustedPValue }: EntrantStanding) => [
    { value: name, text: shortened(name, 20) },
    { value: team, text: shortened(team, 12) },
    figure(factor * total),
    figure(advantage === null ? null : factor * advantage),
    ...result(evidence, adjustedPValue),
  ];
  const joint = (label: string, of?: Pick<ForwardState, 'evidence' | 'pValue'>) =>
    of ? [[label, '', '', '', ...result(of.evidence, of.pValue)]] : [];
  const { entrants, rounds, seats } = state;
  const together = [...joint('All together', state), ...joint('All, as first posted', state.asFirstPosted)];
  const more =
    entrants.length > ENTRANTS_PRINTED
      ? ` These are the leading ${ENTRANTS_PRINTED} of ${count(entrants.length)} entrants.`
      : '';
  return {
    caption: definition.title,
    rows: [
      [
        'Entrant',
        'Team',
        ...['Total', 'A round'].map((head) => (sign ? `${head}, ${sign}` : head)),
        ...(definition.length ? [] : ['Evidence']),
        'Adjusted p',
      ],
      ...together,
      ...ranked(entrants).map(rowOf),
    ],
    wordColumns: 2,
    mostPrinted: together.length + ENTRANTS_PRINTED,
    notes: [
      `Advantages over the benchmark in ${count(rounds.scored, 'scored round')}, in total and a round (${words}). Each p-value allows for ${definition.length ? 'every entrant' : count(seats, 'seat')}.${more}`,
    ],
  };
}
