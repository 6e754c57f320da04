import { readFile } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command, Option } from 'commander';
import { pino } from 'pino';
import { type ForwardState, LedgerClient, type State } from '../sdk/index.ts';
import { wholeNumber } from '../src/cli/flags.ts';
import { serveUntilStopped } from '../src/server/process.ts';
import { describeReading } from '../src/tables/reading.ts';
import { runReplay } from './demo-replay.ts';
import { loadMarket, type Market, type PriceOptions } from './prices.ts';
import { calibratedPValue, runClimb, runStudy, type StudyOptions } from './study.ts';

const SP500 = fileURLToPath(new URL('../node_modules/vega-datasets/data/sp500-2000.csv', import.meta.url));
const DAYS_A_YEAR = 252;

const yearly = (daily: number) => `${(100 * DAYS_A_YEAR * daily).toFixed(2)}% a year`;

async function report(
  client: LedgerClient,
  market: Market,
  { slug, state: { best, models, pValue, spa } }: { slug: string; state: State },
): Promise<void> {
  const project = await client.getProject(slug);
  const { target = [], periods = [] } = project;
  const calibrated = await calibratedPValue(project, market);
  const buyAndHold = target.reduce((sum, y) => sum + Math.log1p(y), 0) / target.length;
  console.log(`
${models} rules on ${periods.length} days, ${periods[0]} to ${periods.at(-1)}
Buy and hold       ${yearly(buyAndHold)}
Best rule          ${best?.name}: ${yearly(buyAndHold + (best?.advantage ?? 0))}
Naive p-value      ${best?.naivePValue?.toFixed(3)}  as if it were the only rule tried
Adjusted p-value   ${pValue?.toFixed(3)}  White's Reality Check, over all ${models} rules, as in the paper
Calibrated         ${calibrated.toFixed(3)}  the same, as a new project would score it
SPA p-value        ${spa?.consistent.toFixed(3)}

The project: ${client.url}/projects/${slug}`);
}

async function reportClimb(
  client: LedgerClient,
  { slug, state: { models, pValue, holdout, verdict } }: { slug: string; state: State },
): Promise<void> {
  if (!holdout?.open) return;
  const { periods = [] } = await client.getProject(slug);
  const finalists = holdout.finalists.map(
    ({ name, searchAdvantage, advantage }) =>
      `Finalist           ${name}: ahead of buy and hold by ${yearly(searchAdvantage)} in the search, ${yearly(advantage)} in the holdout`,
  );
  console.log(`
A hill climb of ${models} steps on the first ${periods.length - holdout.periods} days, with ${holdout.periods} held from ${periods.at(-holdout.periods)}
Search p-value     ${pValue?.toFixed(3)}  the Reality Check over every step, which an adaptive search makes too small
${finalists.join('\n')}
Holdout p-value    ${holdout.pValue?.toFixed(3)}  after the closing
${verdict.text}

The project: ${client.url}/projects/${slug}`);
}

function reportReplay(
  client: LedgerClient,
  { slug, state: { rounds, entrants, verdict } }: { slug: string; state: ForwardState },
): void {
  const lines = entrants.map(
    ({ name, advantage, evidence }) =>
      `Entrant            ${name}: ahead of buy and hold by ${yearly(advantage ?? 0)}, with evidence of ${evidence?.toFixed(2)} where ${20 * entrants.length} is needed`,
  );
  console.log(`
A forward test of the finalists, on the ${rounds.scored} days after those searched
This is a replay of past days at speed, and proves nothing: a real one logs each prediction before its day.
${[...lines, verdict.text, ...verdict.caveats].join('\n')}

The project: ${client.url}/projects/${slug}`);
}

async function demo(
  file: string | undefined,
  flags: PriceOptions & { port: number; data: string },
): Promise<void> {
  const market = await loadMarket(file ?? SP500, flags);
  console.error(describeReading(market.reading).join('\n'));
  const dataFolder = resolve(flags.data);
  // The demo keeps to its own folder, whatever ledger the environment points at.
  const own = {
    databaseUrl: undefined,
    adminToken: undefined,
    signingKey: undefined,
    log: pino({ level: 'warn' }),
  };
  const server = await serveUntilStopped({ host: '127.0.0.1', port: flags.port, dataFolder, ...own });
  try {
    const options: StudyOptions = {
      url: server.url,
      adminToken: await readFile(join(dataFolder, 'admin-token'), 'utf8'),
      market,
      name: file ? basename(file) : 'the S&P 500',
      onProgress: (team, { models, latest }) =>
        console.error(
          `${team}: ${models} rules ${latest.replayed ? 'already in' : 'in'}, p = ${latest.state.pValue?.toFixed(3)}`,
        ),
    };
    const reader = new LedgerClient({ url: server.url, token: '' });
    await report(reader, market, await runStudy(options));
    const climb = await runClimb(options);
    if (climb) {
      await reportClimb(reader, climb);
      reportReplay(reader, await runReplay(options, climb));
    } else
      console.log('\nThere are too few days for a holdout, so the hill climb and its replay are left out.');
    console.log('Still serving; stop with Ctrl-C.');
  } catch (error) {
    await server.close();
    throw error;
  }
}

await new Command('npm run demo --')
  .argument('[file]', 'Daily prices; the S&P 500 by default')
  .option('--column <name>', 'The price column')
  .option('--from <period>', 'The first day on which rules trade')
  .option('--to <period>', 'The last day')
  .addOption(new Option('--date-order <order>', 'For dates such as 01/02/2024').choices(['mdy', 'dmy']))
  .option('--port <number>', 'Port', wholeNumber, 8787)
  .option('--data <folder>', 'Where the demo keeps its ledger', '.demo')
  .action(demo)
  .parseAsync()
  .catch((error: Error) => {
    console.error(`error: ${error.message}`);
    process.exitCode = 1;
  });
