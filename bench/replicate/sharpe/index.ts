import { type Cell, type Replication, shareOf } from '../table.ts';
import { crashCells } from './crashes.ts';
import { LENGTHS } from './design.ts';
import { playMonteCarlo, playMonteCarloPower, playPower, playSet, playSize, simulate } from './simulate.ts';

// No paper has these figures, so a cell's `paper` is the bound that it must keep.
type Target = (label: string) => Pick<Cell, 'paper' | 'tolerance' | 'mayBe'>;

const size: Target = () => ({ paper: 0.07, tolerance: 0, mayBe: 'lower' });
const power: Target = (label) => ({
  paper: 0.4,
  tolerance: label.includes('× 250 against zero, left-skewed') ? 0 : Infinity,
  mayBe: 'higher',
});

function table(play: Parameters<typeof simulate>[0], fullRuns: number, target: Target): Replication['run'] {
  return function* (effort) {
    const runs = Math.ceil(fullRuns * effort);
    for (const n of LENGTHS) {
      for (const [label, { 3: now = 0, 2: before }] of simulate(play, { n, runs })) {
        const earlier = before === undefined ? '' : ` (format 2: ${((100 * before) / runs).toFixed(1)}%)`;
        yield { label: label + earlier, ...shareOf(now, runs), ...target(label) };
      }
    }
  };
}

export const replications: Replication[] = [
  {
    id: 'sharpe-size',
    title:
      'How often SPA, StepM and the holdout by Sharpe ratio reject at 5%, for models × periods; at most 7%',
    run: table(playSize, 1000, size),
  },
  {
    id: 'sharpe-power',
    title:
      'How often SPA by Sharpe ratio finds one model 3.5/√n ahead; on left skew at n = 250, at least 40%',
    run: table(playPower, 1000, power),
  },
  {
    id: 'sharpe-set',
    title: 'How often the 95% confidence set by Sharpe ratio drops one of some equal models; at most 7%',
    run: table(playSet, 400, size),
  },
  {
    id: 'sharpe-monte-carlo-size',
    title: 'How often the Monte Carlo method by Sharpe ratio rejects at 5%; at most 7%',
    run: table(playMonteCarlo, 300, size),
  },
  {
    id: 'sharpe-monte-carlo-power',
    title: 'How often its SPA finds one model 3.5/√n ahead',
    run: table(playMonteCarloPower, 200, power),
  },
  {
    id: 'crashes',
    title:
      'How often steady gains with rare crashes pass for skill, and how often the verdict doubts a finding',
    run: crashCells,
  },
];
