import { describe, expect, test } from 'vitest';
import { caveatsAfter } from '../../../bench/replicate/forward/caveats.ts';
import {
  crashes,
  type Design,
  equallyWrong,
  forecasting,
  roundOf,
  SIGMA,
  trading,
} from '../../../bench/replicate/forward/designs.ts';
import {
  countOf,
  courseOf,
  everFinds,
  plannedFinds,
  roundsUntilFinding,
  withSeats,
} from '../../../bench/replicate/forward/runs.ts';
import {
  helpfulRevisions,
  oneShock,
  prepaidBySteps,
  prepaidCosts,
  quittingAhead,
  shadedQuantile,
} from '../../../bench/replicate/forward/tricks.ts';
import { logCaveats } from '../../../src/analysis/forward/log-caveats.ts';
import { Book } from '../../../src/ledger/forward/book.ts';
import { checkPrediction } from '../../../src/ledger/forward/values.ts';
import { Accounts } from '../../../src/stats/forward/accounts.ts';
import { Scoreboard } from '../../../src/stats/forward/scoreboard.ts';
import { jointResult } from '../../../src/stats/forward/standings.ts';
import { Random } from '../../../src/stats/random.ts';

// No entrant here has any skill. Each trick is shown to win without the rule that stops it, or else to earn a caveat.

const [RUNS, ROUNDS] = [200, 300];
/** 5%, and three standard errors of so many runs. */
const NOMINAL = 0.05 + 3 * Math.sqrt((0.05 * 0.95) / RUNS);
const OFTEN = 0.25;

const rateOf = (happens) => countOf('tricks', RUNS, happens) / RUNS;
const falseFindings = (design: Design, rounds = ROUNDS) =>
  rateOf((random) => everFinds(design, random, rounds));

/** The rate of findings if the bet were on each round's plain d, with this allowance. */
function findingsOnPlainAdvantage({ start }: Design, stakeOf, rounds = ROUNDS) {
  return rateOf((random) => {
    const [accounts, next] = [new Accounts(1), start(random)];
    for (let t = 0, total = 0; t < rounds; t++) {
      const { d, b } = stakeOf(next(t));
      total += d;
      accounts.bet(t, { advantage: d, payoff: d, allowance: b });
      if (accounts.evidence(total) >= 20) return true;
    }
    return false;
  });
}

/** The joint p-value after each of these rounds. */
function pValuesOf(study, rounds) {
  const board = new Scoreboard(study);
  return rounds.map((round) => {
    board.score(round);
    return jointResult(study, board.standings(), board.rounds).pValue;
  });
}

const caveatsOfLog = (definition, state, book = new Book()) =>
  logCaveats({ definition, state, book, now: 0 } as never).join(' ');

describe('as an entrant', () => {
  test('huge leverage wins on the floor under its losses, so it is refused; the most that is allowed does not win', () => {
    const levered = (weight): Design => ({
      study: trading(),
      start: (random) => () => roundOf(weight, SIGMA * random.normal()),
    });
    expect(falseFindings(levered(1e12))).toBeGreaterThan(OFTEN);
    const send = (weight) => () => checkPrediction(trading(), Float64Array.of(weight), 'The weights');
    expect(send(12.5)).toThrow('must stay below 12.5');
    expect(send(12.49)).not.toThrow();
    expect(falseFindings(levered(12.49))).toBeLessThan(NOMINAL);
  });

  test("a forecast that is a rounding error from the benchmark's wins only if that error is bet on", () => {
    // The benchmark is the median. The gap is half a last place or more of the gains, and vanishes beside the losses.
    const gap = 1.5e-16;
    const design: Design = {
      study: forecasting(),
      start: (random) => () => roundOf(gap, (random.uniform() < 0.5 ? 1 : -4) * (1 + random.uniform())),
    };
    const plain = ({
      outcome: {
        values: [y],
      },
    }) => ({ d: Math.abs(y) - Math.abs(y - gap), b: gap });
    expect(findingsOnPlainAdvantage(design, plain)).toBeGreaterThan(OFTEN);
    expect(falseFindings(design)).toBe(0);
  });

  test.each([
    ['a round early', prepaidCosts],
    ['early, by steps', prepaidBySteps],
  ])("making the benchmark's trades %s wins only if the whole saving is bet on", (_, design) => {
    const { cost, reach } = design.study;
    let [before, before0] = [0, 0];
    const plain = ({
      predictions: [[w]],
      benchmark: [w0],
      outcome: {
        values: [y],
      },
    }) => {
      const [turn, turn0] = [Math.abs(w - before), Math.abs(w0 - before0)];
      [before, before0] = [w, w0];
      const a = reach * Math.abs(w - w0) + cost * Math.max(0, turn - turn0);
      return {
        d: Math.log1p(w * y - cost * turn) - Math.log1p(w0 * y - cost * turn0),
        b: -Math.log1p(-a / (1 - reach * w0 - cost * turn0)),
      };
    };
    const afresh: Design = {
      ...design,
      start(random) {
        [before, before0] = [0, 0];
        return design.start(random);
      },
    };
    expect(findingsOnPlainAdvantage(afresh, plain, 600)).toBeGreaterThan(OFTEN);
    expect(falseFindings(design, 600)).toBeLessThan(NOMINAL);
  });

  test('costs that a steady entrant truly saves against a restless benchmark still count', () => {
    const steady: Design = {
      study: trading({ benchmark: 'sent', cost: 0.005 }),
      start: (random) => (t) => roundOf(0.5, SIGMA * random.normal(), t % 2),
    };
    expect(rateOf((random) => everFinds(steady, random, 100))).toBeGreaterThan(0.95);
  });

  test('entering afresh whenever the last entrant is behind wins only if the other seats are forgotten', () => {
    const { study } = withSeats(equallyWrong(), 30);
    const play = (random) => {
      const board = new Scoreboard(study);
      const found = { joint: false, alone: false };
      for (let t = 0, entered = 1; t < ROUNDS; t++) {
        const { predictions, outcome } = roundOf(0.5, random.normal());
        const { evidence } = board.score({ predictions: [...Array(entered - 1), ...predictions], outcome });
        found.joint ||= jointResult(study, board.standings(), t + 1).pValue <= 0.05;
        found.alone ||= evidence[entered - 1] >= 20;
        if (evidence[entered - 1] < 0.8 && entered < study.seats) entered++;
      }
      return found;
    };
    expect(rateOf((random) => play(random).alone)).toBeGreaterThan(NOMINAL);
    expect(rateOf((random) => play(random).joint)).toBeLessThan(NOMINAL);
  });

  test.each([
    ['raising stakes, and quitting when ahead', quittingAhead, 96],
    ['shading a 1% quantile', shadedQuantile, 12],
  ])('%s wins a planned test, which says so, and not an open-ended one', (_, design, length) => {
    expect(rateOf((random, seed) => plannedFinds([design], random, { length, seed }))).toBeGreaterThan(
      NOMINAL,
    );
    const planned = { ...design, study: { ...design.study, length } };
    expect(caveatsAfter(planned, new Random(1), [1])[0]).toContain('Planned verdict');
    expect(falseFindings(design)).toBeLessThan(NOMINAL);
  });

  test.each([0.001, 0.05, 0.95])(
    'long shots at odds of %d do not win, however much one of them pays',
    (odds) => {
      const design: Design = {
        study: forecasting({ measure: 'brier', benchmark: [odds] }),
        start: (random) => () => roundOf(odds * 1.001, random.uniform() < odds ? 1 : 0),
      };
      expect(falseFindings(design)).toBeLessThan(NOMINAL);
    },
  );

  test('overlapping shocks do not win in lanes, even for an entrant that plays one lane alone', () => {
    const design = equallyWrong({ horizon: 4 }, 4);
    const oneLane: Design = {
      ...design,
      start(random) {
        const next = design.start(random);
        return (t) => ({ ...next(t), ...(t % 4 > 0 && { predictions: [undefined] }) });
      },
    };
    for (const each of [design, oneLane]) expect(falseFindings(each)).toBeLessThan(NOMINAL);
  });
});

describe('as an owner who also enters', () => {
  test('blanking the worst outcomes wins only if a blank counts as a round sat out', () => {
    const blanking = (asBlank): Design => ({
      study: equallyWrong().study,
      start: (random) => () => {
        const y = random.normal();
        if (y > -1) return roundOf(0.5, y);
        return asBlank ? roundOf(0.5, Number.NaN) : roundOf(undefined, y);
      },
    });
    expect(falseFindings(blanking(false))).toBeGreaterThan(OFTEN);
    expect(falseFindings(blanking(true))).toBeLessThan(NOMINAL);
    expect(caveatsAfter(blanking(true), new Random(1), [50])[0]).toContain('Missing outcomes');
  });

  test('withholding every outcome after the best moment does not win', () => {
    const best = (random) =>
      Math.max(...Array.from(courseOf(equallyWrong(), random, ROUNDS), ({ evidence }) => evidence));
    expect(rateOf((random) => best(random) >= 20)).toBeLessThan(NOMINAL);
  });

  test('helpful corrections win, and the caveat tells of nearly every such win', () => {
    const { study, start } = helpfulRevisions(0.5);
    const runs = Array.from({ length: RUNS }, (_, seed) => {
      const [revised, random] = [start(new Random(seed)), new Random(seed)];
      // The same stream gives each outcome, and then its revision.
      const first = Array.from({ length: ROUNDS }, () => roundOf(0.5, random.normals(2)[0]));
      const [pValue, asFirst] = [first.map((_, t) => revised(t)), first].map((rounds) =>
        pValuesOf(study, rounds).at(-1),
      );
      const caveats = caveatsOfLog(study, { pValue, asFirstPosted: { pValue: asFirst } });
      return { wins: pValue <= 0.05, isTold: caveats.includes('Corrections decide') };
    });
    expect(runs.filter(({ wins }) => wins).length / RUNS).toBeGreaterThan(OFTEN);
    expect(runs.filter(({ wins, isTold }) => wins && !isTold).length / RUNS).toBeLessThan(NOMINAL);
  });

  test('on a random walk, copying a later outcome than `last` wins', () => {
    const study = forecasting({ benchmark: 'last', horizon: 2 });
    const copying = (lag): Design => ({
      study,
      start(random) {
        const walk = [0, 0];
        return () => {
          walk.push(walk.at(-1) + random.normal());
          return roundOf(walk.at(-1 - lag) + 0.01, walk.at(-1));
        };
      },
    });
    expect(falseFindings(copying(1))).toBeGreaterThan(0.95);
    expect(falseFindings(copying(2))).toBeLessThan(NOMINAL);
  });

  test('a later outcome than `last` that was posted before a deadline earns a caveat', () => {
    const postedAfter = (delay) => {
      const rounds = [0, 1, 2, 3].map((t) => ({ period: `r${t}`, closes: 10 * t }));
      const outcomes = rounds.map(({ closes }) => ({ time: closes + delay }));
      const book = Object.assign(new Book(), { rounds, outcomes, firstOutcomes: outcomes });
      return caveatsOfLog(forecasting({ benchmark: 'last', horizon: 2 }), { pValue: null }, book);
    };
    expect(postedAfter(5)).toContain('Stale benchmark');
    expect(postedAfter(15)).toBe('');
  });

  test.each([
    ['too short a horizon', equallyWrong({}, 4), 'Correlated advantages'],
    ['six rounds for each shock, too few to be overdue', oneShock(6), 'Correlated advantages'],
    ['too small a reach', crashes(0.02), 'Beyond reach'],
  ])('%s wins, and has its caveat 200 rounds later', (_, design, caveat) => {
    const wins = Array.from({ length: 2 * RUNS }, (_, seed) => ({
      seed,
      at: roundsUntilFinding(design, new Random(seed), ROUNDS),
    })).filter(({ at }) => at <= ROUNDS);
    expect(wins.length / (2 * RUNS)).toBeGreaterThan(NOMINAL);
    const told = wins.filter(({ seed, at }) =>
      caveatsAfter(design, new Random(seed), [at + 200])[0].includes(caveat),
    );
    expect(told.length / wins.length).toBeGreaterThan(0.9);
  });
});
