import { INPUT_TRAITS, type Performance, type Series, type Study, studyColumn } from './inputs.ts';
import { ln } from './ln.ts';

// What holding an asset earns. The order of each floating-point operation in this file is part of the stored format.

/** A number for period t, in which x is held after `previous`. */
type ByHolding = (t: number, x: number, previous: number) => number;

/** 1 + r. What is not in the asset earns the risk-free rate, and each unit traded costs `cost`. */
export function grossReturn(study: Study): ByHolding {
  const y = studyColumn(study, 'target');
  const { riskFree = new Float64Array(y.length), cost = 0 } = study;
  return (t, x, previous) => 1 + (x * (y[t] - riskFree[t]) + riskFree[t] - cost * Math.abs(x - previous));
}

/** h = ln(1 + r) − ln(1 + rf). Format 1 has neither cost nor rate, and keeps its logarithms with the project. */
function logReturn(study: Study): ByHolding {
  if (study.logLong) {
    const [long, short] = [studyColumn(study, 'logLong'), studyColumn(study, 'logShort')];
    return (t, x) => (x > 0 ? long[t] : x < 0 ? short[t] : 0);
  }
  const gross = grossReturn(study);
  const { leastGrossReturn = 0 } = study;
  const cash = study.riskFree?.map((rate) => ln(1 + rate)) ?? new Float64Array(study.benchmark.length);
  return (t, x, previous) => {
    const value = Math.max(gross(t, x, previous), leastGrossReturn);
    return value > 0 ? ln(value) - cash[t] : Number.NaN;
  };
}

export function weightReturns(study: Study): Performance {
  const valueAt = logReturn(study);
  return (x, h) => {
    for (let t = 0; t < h.length; t++) h[t] = valueAt(t, x[t], t > 0 ? x[t - 1] : 0);
  };
}

/** A position has three values, and so has the one before it, so every outcome is worked out in advance. */
export function positionReturns(study: Study, baseline?: Float64Array): Performance {
  const valueAt = logReturn(study);
  const n = study.benchmark.length;
  // Without a cost the previous position does not matter, and the table is a third of the size.
  const [width, previousStep] = study.cost ? [9, 3] : [3, 0];
  const table = new Float64Array(width * n);
  for (let t = 0, at = 0; t < n; t++) {
    for (let k = 0; k < width; k++)
      table[at++] = valueAt(t, (k % 3) - 1, Math.floor(k / 3) - 1) - (baseline?.[t] ?? 0);
  }
  // The benchmark comes as doubles, and V8 compiles a slower loop once it has seen both kinds of array.
  return (x, h) => lookUp({ table, width, previousStep }, x instanceof Int8Array ? x : Int8Array.from(x), h);
}

function lookUp(
  { table, width, previousStep }: { table: Float64Array; width: number; previousStep: number },
  positions: Int8Array,
  h: Float64Array,
): void {
  let previous = 0;
  for (let t = 0, flat = width >> 1, n = h.length; t < n; t++, flat += width) {
    const x = positions[t];
    h[t] = table[flat + previousStep * previous + x];
    previous = x;
  }
}

/** Returns a search for the first of the study's periods in which a series loses everything, or −1. */
export function ruinFinder(study: Study): (x: Series) => number {
  const gross = grossReturn(study);
  const survives = (_: number, t: number) => gross(t, 1, -1) > 0 && gross(t, -1, 1) > 0 && gross(t, 0, 1) > 0;
  if (INPUT_TRAITS[study.input].values === 'positions' && study.benchmark.every(survives)) return () => -1;
  return (x) => {
    for (let t = 0; t < study.benchmark.length; t++)
      if (!(gross(t, x[t], t > 0 ? x[t - 1] : 0) > 0)) return t;
    return -1;
  };
}
