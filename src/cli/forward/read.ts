import type { Command } from 'commander';
import Papa from 'papaparse';
import {
  courseQuerySchema,
  type EntrantDetail,
  type EntrantRound,
  type ForwardCourse,
  type PredictionRow,
  type RoundDetail,
  type RoundRow,
  roundsQuerySchema,
} from '../../api/forward/details.ts';
import { quantity, quoteSome } from '../../wording.ts';
import { remote } from '../command.ts';
import { type Flags, parseFlags, wholeNumber } from '../flags.ts';
import { aligned, type Columns, pageLines, print, printPage } from '../output.ts';
import { clientFor } from '../remote.ts';
import { valuesText } from './settings-text.ts';
import { STANDING_COLUMNS } from './state-text.ts';

const ROUND_COLUMNS: Columns<RoundRow | EntrantRound> = {
  Round: (row) => row.round,
  Period: (row) => row.period,
  Deadline: (row) => row.deadline,
  Status: (row) => row.status,
};

const PREDICTION_COLUMNS: Columns<PredictionRow | EntrantRound> = {
  Entry: (row) => row.entry,
  Advantage: (row) => quantity(row.advantage),
  Evidence: (row) => quantity(row.evidence),
  Prediction: ({ entry, values }) => (entry !== null && !values ? 'secret' : valuesText(values)),
};

function outcomeText({ outcome, asFirstPosted }: RoundRow): string {
  const text = (posted: RoundRow['outcome']) =>
    valuesText(posted?.values) + (posted?.riskFree ? `; risk-free ${posted.riskFree}` : '');
  return text(outcome) + (asFirstPosted ? ` (as first posted: ${text(asFirstPosted)})` : '');
}

function roundLines(round: RoundDetail): string[] {
  return [
    ...aligned([
      ...Object.entries(ROUND_COLUMNS).map(([label, cell]) => [label, cell(round)]),
      round.status === 'open'
        ? ['Yet to send', quoteSome(round.waiting) || 'nobody']
        : ['Outcome', outcomeText(round)],
    ]),
    '',
    ...pageLines(round.predictions, {
      Entrant: (row) => row.name,
      Team: (row) => row.team,
      ...PREDICTION_COLUMNS,
    }),
  ];
}

function entrantLines(entrant: EntrantDetail): string[] {
  const { params, note, rounds } = entrant;
  return [
    ...aligned([
      ...Object.entries(STANDING_COLUMNS).map(([label, cell]) => [label, cell(entrant)]),
      ...(params
        ? [
            [
              'Parameters',
              Object.entries(params)
                .map((pair) => pair.join('='))
                .join(', '),
            ],
          ]
        : []),
      ...(note ? [['Note', note]] : []),
    ]),
    '',
    ...pageLines<EntrantRound>(rounds, { ...ROUND_COLUMNS, ...PREDICTION_COLUMNS }),
  ];
}

function courseText({ rounds, periods, entrants }: ForwardCourse): string {
  const data = rounds.flatMap((round, k) =>
    entrants.map(({ name, team, total, evidence }) => [
      round,
      periods[k],
      name,
      team,
      total[k],
      evidence?.[k],
    ]),
  );
  const fields = ['round', 'period', 'entrant', 'team', 'total', 'evidence'];
  return Papa.unparse([fields, ...data], { newline: '\n', escapeFormulae: true });
}

export function addReadingCommands(forward: Command): void {
  const query = (flags: Flags) => parseFlags(roundsQuerySchema, flags);
  remote(forward, 'rounds <slug>', 'List the rounds and their outcomes', roundsQuerySchema).action(
    async (slug: string, flags: Flags) =>
      printPage<RoundRow>(flags, await clientFor(flags).forward(slug).rounds(query(flags)), {
        ...ROUND_COLUMNS,
        Sent: (row) => row.sent,
        Outcome: outcomeText,
      }),
  );
  remote(
    forward,
    'round <slug> [number]',
    "Show a round's predictions; by default the next, with who has yet to send",
    roundsQuerySchema,
  ).action(async (slug: string, number: string | undefined, flags: Flags) => {
    const test = clientFor(flags).forward(slug);
    const nextOrLast = async () => {
      const { rounds, overdue } = await test.state({ size: query(flags).size });
      return Math.max(0, Math.min(rounds.scored + overdue, rounds.scheduled - 1));
    };
    const round = number === undefined ? await nextOrLast() : wholeNumber(number);
    print(flags, await test.round(round, query(flags)), roundLines);
  });
  remote(forward, 'entrants <slug>', 'List the entrants, in order of entry', roundsQuerySchema).action(
    async (slug: string, flags: Flags) =>
      printPage(flags, await clientFor(flags).forward(slug).entrants(query(flags)), STANDING_COLUMNS),
  );
  remote(forward, 'entrant <slug> <name>', 'Show one entrant, round by round', roundsQuerySchema).action(
    async (slug: string, name: string, flags: Flags) =>
      print(flags, await clientFor(flags).forward(slug).entrant(name, query(flags)), entrantLines),
  );
  remote(
    forward,
    'course <slug>',
    "Print each entrant's total and evidence over time, as CSV",
    courseQuerySchema,
  ).action(async (slug: string, flags: Flags) =>
    print(
      flags,
      await clientFor(flags).forward(slug).course(parseFlags(courseQuerySchema, flags)),
      courseText,
    ),
  );
}
