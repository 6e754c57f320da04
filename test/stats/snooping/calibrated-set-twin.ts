/** The corrected Model Confidence Set with every deviation taken afresh, index by index. */
import { indicesOf } from './slow-twin.ts';

const mean = (xs) => xs.reduce((sum, x) => sum + x, 0) / xs.length;
const reaches = (x, statistic) => x >= statistic * (1 - 1e-10);

function deviation(xs) {
  const centre = mean(xs);
  return Math.sqrt(mean(xs.map((x) => (x - centre) ** 2)));
}

/** How far `model` trails `rival`: in the sample, and in each resample, whose own deviation is used if `indices` are given. */
function contrast(model, rival, c, indices?) {
  const f = model.f.map((x, t) => rival.f[t] - x);
  const s = deviation(f);
  const divisor = (i) => (indices ? Math.max(deviation(indices[i].map((t) => f[t])), s / 2) : s);
  const ratio = (x, by) => (x === 0 ? 0 : x / by);
  return {
    model,
    t: ratio(rival.v - model.v, s),
    w: model.d.map((x, i) => ratio(c * (rival.d[i] - x), divisor(i))),
  };
}

const CONTRASTS = {
  range: (set, c) => set.flatMap((model) => set.map((rival) => contrast(model, rival, c))),
  max(set, c, indices) {
    const averageOf = (key) => set[0][key].map((_, at) => mean(set.map((model) => model[key][at])));
    const average = { v: mean(set.map(({ v }) => v)), d: averageOf('d'), f: averageOf('f') };
    return set.map((model) => contrast(model, average, c, indices));
  },
};

export function slowCalibratedSet({ scores, columns, resamples, c, standardised }, statistic) {
  const { B } = resamples;
  const indices = indicesOf(resamples);
  const models = columns.map((f, k) => ({
    v: scores.v[k],
    d: [...scores.d.subarray(k * B, (k + 1) * B)],
    f: [...f],
  }));
  const pValues = new Map();
  let set = models;
  let p = 0;
  while (set.some(({ v }) => v !== set[0].v)) {
    const contrasts = CONTRASTS[statistic](set, c, standardised ? undefined : indices);
    const largest = Math.max(...contrasts.map(({ t }) => t));
    const exceedances = indices.filter((_, i) => contrasts.some(({ w }) => reaches(w[i], largest))).length;
    p = Math.max(p, (1 + exceedances) / (B + 1));
    for (const { model, t } of contrasts) if (reaches(t, largest)) pValues.set(model, p);
    set = set.filter((model) => !pValues.has(model));
  }
  return models.map((model) => pValues.get(model) ?? 1);
}
