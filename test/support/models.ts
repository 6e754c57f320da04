import { sample, seededNormal } from './random.ts';

/** Models of pure noise, or with the given mean. */
export function noise(count, n = 24, seed: string | number = 1, mean = 0) {
  const normal = seededNormal(seed);
  return Array.from({ length: count }, (_, k) => ({
    name: `model ${seed}.${k}`,
    values: Array.from(sample(n, () => mean + normal())),
  }));
}

export const days = (n) =>
  Array.from({ length: n }, (_, t) => new Date(Date.UTC(2020, 0, 1 + t)).toISOString().slice(0, 10));

export function toCsv(models, periods = undefined) {
  const columns = periods ? [{ name: 'date', values: periods }, ...models] : models;
  const rows = columns[0].values.map((_, t) => columns.map((column) => column.values[t]).join(','));
  return `${[columns.map((column) => column.name).join(','), ...rows].join('\n')}\n`;
}

export function toNpy(models) {
  const n = models[0].values.length;
  const header = `${`{'descr': '<f8', 'fortran_order': False, 'shape': (${n}, ${models.length}), }`.padEnd(117)}\n`;
  const data = Float64Array.from(
    { length: n * models.length },
    (_, k) => models[k % models.length].values[Math.floor(k / models.length)],
  );
  return new Uint8Array(
    Buffer.concat([Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}`, 'latin1'), Buffer.from(data.buffer)]),
  );
}

/** The parts of a state that depend only on which models count. */
export const figures = ({ models, V, maxima, exceedances, pValue, spa, bonferroni, best }) => ({
  models,
  V,
  maxima,
  exceedances,
  pValue,
  spa: spa && Object.fromEntries(Object.entries(spa).filter(([key]) => key !== 'best')),
  bonferroni,
  naivePValue: best?.naivePValue,
});
