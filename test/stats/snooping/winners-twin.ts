/** StepM and the Model Confidence Set as the papers state them, with no care for speed. */
import { seededNormal } from '../../support/random.ts';

const mean = (xs) => xs.reduce((sum, x) => sum + x, 0) / xs.length;
const rootMeanSquare = (xs) => Math.sqrt(mean(xs.map((x) => x * x)));
const share = (draws, statistic) => (1 + draws.filter((x) => x >= statistic).length) / (draws.length + 1);

export const toScores = (models) => ({
  v: Float64Array.from(models.map(({ v }) => v)),
  d: Float64Array.from(models.flatMap(({ d }) => d)),
});

/** Correlated models of unequal variance, whose v are spread `spread` times as widely as chance would. */
export function randomModels({ count, B, seed, spread = 2 }) {
  const normal = seededNormal(seed);
  const common = Array.from({ length: B }, normal);
  return Array.from({ length: count }, () => {
    const [loading, scale] = [normal(), Math.exp(normal() / 2)];
    return { v: spread * normal(), d: common.map((x) => loading * x + scale * normal()) };
  });
}

export function slowStepDown(models, sealed = []) {
  const unadjusted = models.map(({ t, w }) => {
    const rivals = [...models.filter((other) => other.t <= t).map((other) => other.w), ...sealed];
    return share(
      w.map((_, i) => Math.max(...rivals.map((draws) => draws[i]))),
      t,
    );
  });
  return models.map(({ t }) => Math.max(...unadjusted.filter((_, k) => models[k].t >= t)));
}

/** How far `model` trails `rival`, in standard errors: in the sample, and in each resample. */
function contrast(model, rival) {
  const differences = model.d.map((x, i) => rival.d[i] - x);
  const error = rootMeanSquare(differences);
  const ratio = (x) => (x === 0 ? 0 : x / error);
  return { model, t: ratio(rival.v - model.v), w: differences.map(ratio) };
}

const CONTRASTS = {
  range: (set) => set.flatMap((model) => set.map((rival) => contrast(model, rival))),
  max(set) {
    const average = {
      v: mean(set.map(({ v }) => v)),
      d: set[0].d.map((_, i) => mean(set.map(({ d }) => d[i]))),
    };
    return set.map((model) => contrast(model, average));
  },
};

export function slowConfidenceSet(models, statistic) {
  const pValues = new Map();
  let set = models;
  let p = 0;
  while (set.length > 1) {
    const contrasts = CONTRASTS[statistic](set);
    const largest = Math.max(...contrasts.map(({ t }) => t));
    const draws = set[0].d.map((_, i) => Math.max(...contrasts.map(({ w }) => w[i])));
    p = Math.max(p, share(draws, largest));
    for (const { model, t } of contrasts) if (t === largest) pValues.set(model, p);
    set = set.filter((model) => !pValues.has(model));
  }
  return models.map((model) => pValues.get(model) ?? 1);
}
