import { ln } from '../../../src/stats/snooping/study/ln.ts';

// The forward test as its description has it: every figure is worked out afresh from all the rounds, with no state.
// A prediction here is a flat list, with null for a missing value.

const sum = (terms: number[]) => terms.reduce((total, term) => total + term, 0);
const { abs, max, min } = Math;

function benchmarkAt(study, rounds, t: number) {
  if (study.benchmark === 'last') return rounds[t - study.horizon]?.outcome;
  return study.benchmark === 'sent' ? rounds[t].benchmark : study.benchmark.flat();
}

function forecastRound(study, rounds, t: number, k: number) {
  const levels = study.quantiles ?? [undefined];
  const cells = study.series.flatMap((_, i) =>
    levels.map((tau, j) => {
      const at = i * levels.length + j;
      const [x, x0, y] = [
        rounds[t].predictions[k]?.[at],
        benchmarkAt(study, rounds, t)?.[at],
        rounds[t].outcome[i],
      ];
      if (x == null || x0 == null) return { d: 0, bet: 0, b: 0 };
      const s = study.scale?.[i] ?? 1;
      const g = (x - x0) / s;
      const L = (e: number) =>
        ({ mse: e * e, mae: abs(e), pinball: (tau - Number(e < 0)) * e, brier: e * e })[study.measure];
      const dAt = (outcome: number) => L((outcome - x0) / s) - L((outcome - x0) / s - g);
      const b = {
        mse: 2 * abs(g) * study.reach + g * g,
        mae: abs(g),
        pinball: g > 0 ? (1 - tau) * g : tau * abs(g),
        brier: max(-dAt(0), -dAt(1)),
      }[study.measure];
      return y === null || abs(g) < 1e-9 * abs((y - x0) / s)
        ? { d: 0, bet: -b, b }
        : { d: dAt(y), bet: dAt(y), b };
    }),
  );
  const mean = (key: string) => sum(cells.map((cell) => cell[key])) / cells.length;
  return { d: mean('d'), bet: mean('bet'), b: mean('b') };
}

function weightRound(study, rounds, t: number, k: number) {
  const { cost = 0, reach } = study;
  const zeros = study.series.map(() => 0);
  const benchmarkHeld = (u: number) =>
    u < 0 ? zeros : (benchmarkAt(study, rounds, u) ?? benchmarkHeld(u - 1));
  const entrantHeld = (u: number) =>
    rounds.slice(0, u + 1).findLast((round) => round.predictions[k])?.predictions[k] ?? benchmarkHeld(u);
  const { outcome: y, riskFree: rf } = rounds[t];
  const distance = (a: number[], b: number[]) => sum(a.map((x, i) => abs(x - b[i])));
  const turnOf = (held, u: number) => distance(held(u), held(u - 1));
  const extraAfter = (u: number) =>
    u < 0 ? 0 : max(0, extraAfter(u - 1) + (turnOf(entrantHeld, u) - turnOf(benchmarkHeld, u)));
  const [own, other] = [entrantHeld, benchmarkHeld].map((held) => {
    const w = held(t);
    const turn = turnOf(held, t);
    const r = sum(w.map((x, i) => x * (y[i] - rf))) + rf - cost * turn;
    return { w, turn, r, G: ln(max(1 + r, 1e-6)) };
  });
  const d = own.G - other.G;
  const a = reach * distance(own.w, other.w) + cost * max(0, own.turn - other.turn);
  const K = max(1 - reach * distance(other.w, zeros) - cost * other.turn, 1e-6);
  const D = distance(own.w, other.w);
  const u = cost * max(0, other.turn - own.turn - 2 * D);
  const m = cost * min(extraAfter(t - 1) - extraAfter(t), 2 * D);
  const betWith = (counted: number) => ln(max(1 + (own.r - (u + (m - counted))), 1e-6)) - other.G;
  return a < 1e-9 ? { d, bet: 0, b: 0 } : { d, bet: betWith(m), b: -ln(max(1 - a / K, 1e-6)), m, betWith };
}

/** Entrant k's d, d′ (`bet`) and b in each round. */
export function stakesOf(study, rounds, k: number) {
  return rounds.map((_, t) => (study.input === 'weight' ? weightRound : forecastRound)(study, rounds, t, k));
}

export function standingOf(study, rounds, k: number) {
  const stakes = stakesOf(study, rounds, k);
  const h = study.horizon;
  const [accounts, U] = [1, 0].map((start) => Array(7 * h).fill(start));
  for (const [t, { bet, b, m = 0, betWith = () => bet }] of stakes.entries()) {
    if (!(b > 0)) continue;
    const positive = stakes
      .slice(0, t + 1)
      .map((stake) => stake.b)
      .filter((each) => each > 0);
    const lane = [0, 1, 2, 3, 4, 5, 6].map((j) => ({
      i: 7 * (t % h) + j,
      share: min((1 / (1 << j)) * (b / (sum(positive) / positive.length)), h === 1 ? 0.9 : 0.5),
    }));
    const counted = min(m, ...lane.map(({ i, share }) => (max(0, 0.25 - U[i]) / share) * b));
    for (const { i, share } of lane) {
      U[i] += share * (counted / b);
      accounts[i] = min(1e100, accounts[i] * max(0, 1 + share * (betWith(counted) / b)));
    }
  }
  const total = sum(stakes.map(({ d }) => d));
  const E = sum(accounts) / (h === 1 ? 7 : 14 * h);
  const evidence = total > 0 ? E : min(E, 1);
  return { total, evidence, adjustedPValue: evidence === 0 ? 1 : min(1, study.seats / evidence) };
}
