// The definitions written out index by index, with sums in BigInt. It shares no code with the product.

export function indicesOf({ n, B, blocks }): number[][] {
  const all: number[] = [];
  for (let at = 0; at < blocks.length; at += 2) {
    for (let step = 0; step < blocks[at + 1]; step++) all.push((blocks[at] + step) % n);
  }
  return Array.from({ length: B }, (_, i) => all.slice(i * n, (i + 1) * n));
}

export function slowGrid(column: number[]): { unit: number; z: number[] } {
  const m = Math.max(...column.map(Math.abs));
  if (m < 1e-100) return { unit: 1, z: column.map(() => 0) };
  let above = 1;
  while (above <= m) above *= 2;
  while (above / 2 > m) above /= 2;
  let room = 1;
  while (room < column.length) room *= 2;
  const unit = (above * room) / Number(1n << 52n);
  return { unit, z: column.map((c) => Math.sign(c) * halfToEven(Math.abs(c) / unit) + 0) };
}

function halfToEven(x: number): number {
  const below = Math.floor(x);
  if (x - below === 0.5) return below % 2 === 0 ? below : below + 1;
  return x - below < 0.5 ? below : below + 1;
}

function sumAt(z: number[], indices: number[]): bigint {
  return indices.reduce((sum, t) => sum + BigInt(z[t]), 0n);
}

export function slowLn(a: number): number {
  let [m, e] = [a, 0];
  for (; m < Math.SQRT1_2; e--) m *= 2;
  for (; m >= 2 * Math.SQRT1_2; e++) m /= 2;
  const z = (m - 1) / (m + 1);
  let p = 1 / 23;
  for (let k = 21; k >= 1; k -= 2) p = p * (z * z) + 1 / k;
  return e * Math.LN2 + 2 * z * p;
}

function slowFactor(n: number, q: number): number {
  const P = (k: number) => (k === 0 ? 1 : P(k - 1) * (1 - q));
  let A = 0;
  for (let k = 1; k < n; k++) A += (1 - k / n) * ((1 - k / n) * P(k) + (k / n) * P(n - k));
  return 1 / Math.sqrt(1 - (1 + 2 * A) / n);
}

function performance(study, measure: string, values: ArrayLike<number>): number[] {
  const { input, target, riskFree, cost = 0, quantile, platformLogarithms } = study;
  return Array.from(values, (x, t) => {
    const rf = riskFree?.[t] ?? 0;
    if (input === 'performance') return x - rf;
    if (input === 'loss') return -x;
    const y = target[t];
    if (input === 'position' && platformLogarithms) return Math.log1p(y * x);
    if (input === 'position' || input === 'weight') {
      const r = x * (y - rf) + rf - cost * Math.abs(x - (values[t - 1] ?? 0));
      return slowLn(1 + r) - slowLn(1 + rf);
    }
    if (measure === 'direction') return y * x > 0 ? 1 : 0;
    if (measure === 'qlike') return -(y / x + slowLn(x));
    if (measure === 'pinball') return -(quantile - Number(y < x)) * (y - x);
    return measure === 'mse' ? -((y - x) * (y - x)) : -Math.abs(y - x);
  });
}

function momentsOf(h: number[]) {
  const first = slowGrid(h);
  const second = slowGrid(h.map((x) => x * x));
  return (indices = [...h.keys()]) => {
    const m1 = (Number(sumAt(first.z, indices)) * first.unit) / h.length;
    const m2 = (Number(sumAt(second.z, indices)) * second.unit) / h.length;
    const s = m2 - m1 * m1;
    const varies = s > 1e-9 * m2;
    return { m1, s, varies, g: varies ? m1 / Math.sqrt(s) : 0 };
  };
}

function influenceOf(h: number[]): number[] {
  const { m1, s, varies, g } = momentsOf(h)();
  return h.map((x) => {
    const u = (x - m1) / Math.sqrt(s);
    return varies ? g + u - (g * (u * u - 1)) / 2 : 0;
  });
}

function varianceOfDifference([model, benchmark]: number[][]) {
  return momentsOf(model.map((h, t) => h - benchmark[t]));
}

/** Format 3's S. */
function varianceOfStandardised([model, benchmark]: number[][]) {
  const columns = [model, benchmark, model.map((h, t) => h * benchmark[t])].map(momentsOf);
  return (indices?: number[]) => {
    const [a, b, product] = columns.map((moments) => moments(indices));
    let s = a.varies || b.varies ? 1 : 0;
    if (a.varies && b.varies) s = 2 - 2 * ((product.m1 - a.m1 * b.m1) / (Math.sqrt(a.s) * Math.sqrt(b.s)));
    return { s, varies: s > 1e-9 };
  };
}

function spreadOf(both: number[][], measure: string, earlier) {
  if (measure !== 'sharpe') return varianceOfDifference(both);
  return earlier?.sharpeByInfluence
    ? varianceOfDifference(both.map(influenceOf))
    : varianceOfStandardised(both);
}

function plainScore([model, benchmark]: number[][], measure: string, resamples: number[][]) {
  const sample = model.map((_, t) => t);
  const root = Math.sqrt(model.length);
  if (measure === 'sharpe') {
    const [ofModel, ofBenchmark] = [momentsOf(model), momentsOf(benchmark)];
    const delta = (indices: number[]) => ofModel(indices).g - ofBenchmark(indices).g;
    const observed = delta(sample);
    return { v: root * observed, d: resamples.map((indices) => root * (delta(indices) - observed)) };
  }
  const { z, unit } = slowGrid(model.map((h, t) => h - benchmark[t]));
  const S = sumAt(z, sample);
  const scaled = (sum: bigint) => (Number(sum) * unit) / root;
  return { v: scaled(S), d: resamples.map((indices) => scaled(sumAt(z, indices) - S)) };
}

const omegaOf = (d: number[]) => Math.sqrt(d.reduce((sum, x) => sum + x * x, 0) / d.length);

/** `study` holds the options as they were given, with every column written out. */
export function slowScore(study, measure: string, values: ArrayLike<number>, resamples: number[][]) {
  const both = [values, study.benchmark].map((x) => performance(study, measure, x));
  const { v, d } = plainScore(both, measure, resamples);
  if (study.calibratedFor === undefined) return { v, d };

  const moments = spreadOf(both, measure, study.earlier);
  const { s, varies } = moments();
  const [c, omega] = [slowFactor(values.length, study.calibratedFor), omegaOf(d)];
  if (omega === 0 || !varies) return { v, d, kappa: c, deviation: 0, w: d.map(() => 0) };
  const kappa = Math.max(c, Math.sqrt(s) / omega);
  const w = resamples.map((indices, i) => (kappa * d[i]) / Math.sqrt(Math.max(moments(indices).s, s / 4)));
  return { v, d, kappa, deviation: Math.sqrt(s), w };
}

export function slowSummary(scores, threshold: number) {
  const models = scores.map(({ v, d, kappa = 1 }) => ({ v, d: d.map((x) => kappa * x) }));
  const B = models[0].d.length;
  const eachResample = (value: (i: number) => number) => Float64Array.from({ length: B }, (_, i) => value(i));
  const studentized = scores.flatMap(({ v, d, kappa, deviation, w }) => {
    const omega = omegaOf(d);
    if (w) return deviation > 0 ? [{ t: v / deviation, w, poor: v < -threshold * (kappa * omega) }] : [];
    return omega > 0 ? [{ t: v / omega, w: d.map((x) => x / omega), poor: v / omega < -threshold }] : [];
  });
  const shifted = (shift: (t: number, poor: boolean) => number) =>
    eachResample((i) => Math.max(0, ...studentized.map(({ t, w, poor }) => w[i] + shift(t, poor))));
  const V = Math.max(...models.map(({ v }) => v));
  const best = models.findIndex(({ v }) => v === V);
  return {
    models: models.length,
    V,
    maxima: eachResample((i) => Math.max(...models.map(({ d }) => d[i]))),
    spa: {
      statistic: Math.max(0, ...studentized.map(({ t }) => t)),
      lower: shifted((t) => Math.min(t, 0)),
      consistent: shifted((t, poor) => (poor ? t : 0)),
      upper: shifted(() => 0),
    },
    flat: models.length - studentized.length,
    best: { model: best, exceedances: models[best].d.filter((x) => x >= V).length },
  };
}
