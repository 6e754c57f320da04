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

function performance({ input, target }, measure: string, values: ArrayLike<number>): number[] {
  return Array.from(values, (x, t) => {
    if (input === 'performance') return x;
    if (input === 'loss') return -x;
    const y = target[t];
    if (input === 'position') return Math.log1p(y * x);
    if (measure === 'direction') return y * x > 0 ? 1 : 0;
    return measure === 'mse' ? -((y - x) * (y - x)) : -Math.abs(y - x);
  });
}

function sharpeOf(h: number[]) {
  const first = slowGrid(h);
  const second = slowGrid(h.map((x) => x * x));
  return (indices: number[]) => {
    const m1 = (Number(sumAt(first.z, indices)) * first.unit) / h.length;
    const m2 = (Number(sumAt(second.z, indices)) * second.unit) / h.length;
    const s = m2 - m1 * m1;
    return s > 1e-9 * m2 ? m1 / Math.sqrt(s) : 0;
  };
}

export function slowScore(study, measure: string, values: ArrayLike<number>, resamples: number[][]) {
  const model = performance(study, measure, values);
  const benchmark = performance(study, measure, study.benchmark);
  const sample = model.map((_, t) => t);
  const root = Math.sqrt(model.length);
  if (measure === 'sharpe') {
    const [ofModel, ofBenchmark] = [sharpeOf(model), sharpeOf(benchmark)];
    const delta = (indices: number[]) => ofModel(indices) - ofBenchmark(indices);
    const observed = delta(sample);
    return { v: root * observed, d: resamples.map((indices) => root * (delta(indices) - observed)) };
  }
  const { z, unit } = slowGrid(model.map((h, t) => h - benchmark[t]));
  const S = sumAt(z, sample);
  const scaled = (sum: bigint) => (Number(sum) * unit) / root;
  return { v: scaled(S), d: resamples.map((indices) => scaled(sumAt(z, indices) - S)) };
}

export function slowSummary(models: { v: number; d: number[] }[], threshold: number) {
  const B = models[0].d.length;
  const eachResample = (value: (i: number) => number) => Float64Array.from({ length: B }, (_, i) => value(i));
  const studentized = models.flatMap(({ v, d }) => {
    const omega = Math.sqrt(d.reduce((sum, x) => sum + x * x, 0) / B);
    return omega > 0 ? [{ t: v / omega, w: d.map((x) => x / omega) }] : [];
  });
  const shifted = (shift: (t: number) => number) =>
    eachResample((i) => Math.max(0, ...studentized.map(({ t, w }) => w[i] + shift(t))));
  const V = Math.max(...models.map(({ v }) => v));
  const best = models.findIndex(({ v }) => v === V);
  return {
    models: models.length,
    V,
    maxima: eachResample((i) => Math.max(...models.map(({ d }) => d[i]))),
    spa: {
      statistic: Math.max(0, ...studentized.map(({ t }) => t)),
      lower: shifted((t) => Math.min(t, 0)),
      consistent: shifted((t) => (t < -threshold ? t : 0)),
      upper: shifted(() => 0),
    },
    flat: models.length - studentized.length,
    best: { model: best, exceedances: models[best].d.filter((x) => x >= V).length },
  };
}
