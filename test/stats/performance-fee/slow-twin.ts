import { inverse, Matrix, solve } from 'ml-matrix';

// Refits every window from nothing, finds the fee by bisection and F by finite differences, and keeps Ω's matrices.

const sum = (x: number[]) => x.reduce((total, value) => total + value, 0);
const average = (x: number[]) => sum(x) / x.length;
const dot = (a: number[], b: number[]) => sum(a.map((value, j) => value * b[j]));
const variance = (x: number[]) => average(x.map((value) => value ** 2)) - average(x) ** 2;

export interface Pair {
  y: number;
  x: number[];
  rate: number;
}

interface Setup {
  split: number;
  horizon: number;
  riskAversion: number;
  scheme: string;
  utility: string;
  lags: number;
  varianceWindow?: number;
  weightBounds?: number[];
}

const design = (pairs: Pair[], width: number) => new Matrix(pairs.map(({ x }) => x.slice(0, width)));
const ols = (pairs: Pair[], width: number) =>
  solve(design(pairs, width), Matrix.columnVector(pairs.map(({ y }) => y))).to1DArray();

function utilities(returns: number[], { utility, riskAversion: g }: Setup) {
  const centre = average(returns);
  return returns.map((R) => {
    if (utility === 'mean-variance') return R - (g / 2) * (R - centre) ** 2;
    if (utility === 'quadratic') return R - (g / (2 * (1 + g))) * R ** 2;
    return g === 1 ? Math.log(R) : R ** (1 - g) / (1 - g);
  });
}

/** For each forecast: the small model's coefficients, the large one's, and the variance. */
function parameters(pairs: Pair[], { split, horizon, scheme, varianceWindow = 0 }: Setup) {
  return pairs.slice(split).map((_, t) => {
    const known = pairs.slice(scheme === 'rolling' ? t : 0, split + t - horizon + 1);
    const recent = scheme === 'mixed' ? known.slice(-varianceWindow) : known;
    return [...ols(known, 1), ...ols(known, pairs[0].x.length), variance(recent.map(({ y }) => y))];
  });
}

function valued(pairs: Pair[], setup: Setup, betas: number[][]) {
  const [lowest, highest] = setup.weightBounds ?? [-Infinity, Infinity];
  const [R0, R1] = [0, 1].map((model) =>
    pairs.slice(setup.split).map(({ x, y, rate }, t) => {
      const forecast = model ? dot(x, betas[t].slice(1)) : betas[t][0];
      const weight = forecast / setup.riskAversion / betas[t][x.length + 1];
      return 1 + rate + Math.min(highest, Math.max(lowest, weight)) * y;
    }),
  );
  const U0 = utilities(R0, setup);
  const gains = (fee: number) =>
    utilities(
      R1.map((R) => R - fee),
      setup,
    ).map((U, t) => U - U0[t]);
  let [low, high] = [-0.1, 0.1];
  for (let step = 0; step < 55; step++) {
    const middle = (low + high) / 2;
    if (average(gains(middle)) > 0) low = middle;
    else high = middle;
  }
  const marginal = (average(gains(low - 1e-6)) - average(gains(low + 1e-6))) / 2e-6;
  return { fee: low, f: gains(low).map((gain) => gain / marginal) };
}

export const slowFee = (pairs: Pair[], setup: Setup) => valued(pairs, setup, parameters(pairs, setup)).fee;

function slowLambdas(scheme: string, pi: number) {
  if (scheme !== 'rolling') return [1 - Math.log(1 + pi) / pi, 2 - (2 * Math.log(1 + pi)) / pi];
  return pi <= 1 ? [pi / 2, pi - (pi * pi) / 3] : [1 - 0.5 / pi, 1 - 1 / 3 / pi];
}

export function slowStandardError(pairs: Pair[], setup: Setup) {
  const { split, lags, scheme, horizon } = setup;
  const [k, P] = [pairs[0].x.length, pairs.length - split];
  const betas = parameters(pairs, setup);
  const moved = (j: number, by: number) =>
    valued(
      pairs,
      setup,
      betas.map((beta) => beta.with(j, beta[j] + by)),
    ).fee;
  const F = Matrix.rowVector(betas[0].map((_, j) => (moved(j, 1e-8) - moved(j, -1e-8)) / 2e-8));
  if (scheme === 'mixed') F.set(0, k + 1, 0);
  const X = design(pairs, k);
  const FB = F.mmul(Matrix.eye(k + 2).setSubMatrix(inverse(X.transpose().mmul(X).div(pairs.length)), 1, 1));
  const [[centre], alpha] = [ols(pairs, 1), ols(pairs, k)];
  const { f } = valued(pairs, setup, betas);
  const Z = new Matrix(
    pairs
      .slice(split)
      .map(({ x, y }, t) => [
        f[t],
        y - centre,
        ...x.map((each) => each * (y - dot(x, alpha))),
        (y - centre) ** 2,
      ]),
  ).center('column');
  const kernel = new Matrix(f.map((_, s) => f.map((_, t) => Math.max(0, 1 - Math.abs(s - t) / (lags + 1)))));
  const S = Z.transpose().mmul(kernel).mmul(Z).div(P);
  const [lambda0, lambda1] = slowLambdas(scheme, P / (split - horizon + 1));
  const cross = FB.mmul(S.subMatrix(1, k + 2, 0, 0)).get(0, 0);
  const estimation = FB.mmul(S.subMatrix(1, k + 2, 1, k + 2))
    .mmul(FB.transpose())
    .get(0, 0);
  return Math.sqrt((S.get(0, 0) + 2 * lambda0 * cross + lambda1 * estimation) / P);
}
