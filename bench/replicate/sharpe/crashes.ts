import { realityCheck } from '../../../src/analysis/search/reality-check/index.ts';
import { Random } from '../../../src/stats/random.ts';
import { drawResamples } from '../../../src/stats/resampling/stationary.ts';
import { createScorer } from '../../../src/stats/snooping/scoring/scorer.ts';
import { stepM } from '../../../src/stats/snooping/step-down.ts';
import { defineStudy } from '../../../src/stats/snooping/study/define.ts';
import { caveatLabel } from '../../../src/wording.ts';
import { rejects } from '../calibration/simulate.ts';
import { type Cell, rateCell, runOn, shareOf } from '../table.ts';
import { BOOTSTRAP } from './design.ts';

const RUNS = 1000;
/** Nearly every long run with an honest model is a finding, and each finding costs a whole check. */
const HONEST_RUNS = 400;
/** The share of false findings in the trial that found this fault, by the number of periods. */
const FIRST_TRIAL = [
  { n: 12, rate: 0.24 },
  { n: 48, rate: 0.48 },
  { n: 250, rate: 0.04 },
];

const day = (date: number) => new Date(date).toISOString().slice(0, 10);
const CALENDARS = [
  // Weekdays, from a Monday.
  { name: 'days', perYear: 261, label: (t: number) => day(Date.UTC(2001, 0, 1 + t + 2 * Math.floor(t / 5))) },
  { name: 'months', perYear: 12, label: (t: number) => day(Date.UTC(2001, t)).slice(0, 7) },
];

interface Finding {
  columns: Record<string, Float64Array>;
  seed: number;
}

/** The runs in which StepM, by mean, finds that one of three independent models beats zero. */
function findings(n: number, runs: number, draw: (model: number) => number): Finding[] {
  const study = defineStudy({ input: 'performance', n, calibratedFor: BOOTSTRAP.q });
  return Array.from({ length: runs }, (_, run) => run + 1).flatMap((seed) => {
    const [a, b, c] = [0, 1, 2].map((model) => new Float64Array(n).map(() => draw(model)));
    const [scores] = createScorer(study, drawResamples({ ...BOOTSTRAP, n, seed })).score([a, b, c]);
    return stepM(scores).some(rejects) ? { columns: { a, b, c }, seed } : [];
  });
}

/** The share of the findings that `check` calls too steady. It has no target. */
function caveatCell(label: string, found: Finding[], periods: string[]): Cell {
  const doubted = found.filter(({ columns, seed }) => {
    const { verdict } = runOn(realityCheck, columns, { input: 'performance', ...BOOTSTRAP, seed }, periods);
    return verdict?.caveats.map(caveatLabel).includes('Too steady');
  });
  return {
    label: `${label}: too steady, of ${found.length} findings`,
    paper: 0,
    ...shareOf(doubted.length, Math.max(1, found.length)),
    tolerance: Infinity,
  };
}

export function* crashCells(effort: number): Iterable<Cell> {
  const runs = Math.ceil(RUNS * effort);
  for (const { n, rate } of FIRST_TRIAL) {
    const random = new Random(`crashes ${n}`);
    // The crashes take back the gains, so the true mean is 0.
    const crashing = () => 0.0012 + 0.0025 * random.normal() - (random.uniform() < 0.02 ? 0.06 : 0);
    const found = findings(n, runs, crashing);
    yield rateCell(`${n} periods, false findings`, { rate, runs: RUNS }, { rejections: found.length, runs });
    for (const { name, perYear, label } of CALENDARS) {
      const periods = Array.from({ length: n }, (_, t) => label(t));
      yield caveatCell(`${n} ${name}, crashes`, found, periods);
      const honest = (model: number) => 0.01 * (random.normal() + (model === 0 ? 1 / Math.sqrt(perYear) : 0));
      const trueFindings = findings(n, Math.ceil(HONEST_RUNS * effort), honest);
      yield caveatCell(`${n} ${name}, yearly Sharpe ratio of 1`, trueFindings, periods);
    }
  }
}
