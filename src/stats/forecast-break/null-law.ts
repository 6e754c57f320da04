import { normalUpperTail } from '../distributions.ts';
import { interpolate } from './numerics.ts';
import {
  type Comparison,
  NORMAL_SCORES,
  type NullRow,
  TABLE_PATHS,
  type Trim,
  unpackRow,
} from './table-layout.ts';
import { PACKED_TABLES } from './tables.generated.ts';

/** The law of W and S when the break is just large enough to make two forecasts equally accurate. */
export interface NullLaw {
  /** That size, ζ^½, and its Monte Carlo error. */
  size: number;
  sizeError: number;
  pValueOfW(W: number): number;
  pValueOfS(S: number): number;
  /** The Monte Carlo error of the p-value of W. */
  errorAt(W: number): number;
}

/** Equation 17: χ²(1) with non-centrality 1, the law of (Z + 1)². */
function knownDateTail(root: number): number {
  return Math.min(1, normalUpperTail(root - 1) + normalUpperTail(root + 1));
}

export const KNOWN_DATE_LAW: NullLaw = {
  size: 1,
  sizeError: 0,
  pValueOfW: (W) => knownDateTail(Math.sqrt(W)),
  pValueOfS: (S) => knownDateTail(S + 1),
  errorAt: () => 0,
};

/**
 * The z for which Φ(z) of the law lies below x. Beyond the table z moves one for one with x, which overstates
 * small p-values: the supremum of a Gaussian process of unit variance has a tail no heavier than that.
 */
function normalScore(quantiles: readonly number[], x: number): number {
  const inside = Math.min(Math.max(x, quantiles[0]), quantiles[quantiles.length - 1]);
  return interpolate(quantiles, NORMAL_SCORES, inside) + x - inside;
}

const unpacked = new Map<string, NullRow[]>();

function tableOf(trim: Trim, comparison: Comparison): NullRow[] {
  const packed = PACKED_TABLES[`${trim}`][comparison];
  const rows = unpacked.get(packed) ?? packed.trim().split('\n').map(unpackRow);
  unpacked.set(packed, rows);
  return rows;
}

/** Section 4.1.1: the simulated law for a break at `date`, a share of the sample between trim and 1 − trim. */
export function estimatedDateLaw(trim: Trim, comparison: Comparison, date: number): NullLaw {
  const rows = tableOf(trim, comparison);
  const next = rows.findIndex((row, i) => i > 0 && (row.date >= date || i === rows.length - 1));
  const [before, after] = [rows[next - 1], rows[next]];
  const share = (date - before.date) / (after.date - before.date);
  const mix = (a: number, b: number) => a + share * (b - a);
  const rootW = before.rootW.map((value, i) => mix(value, after.rootW[i]));
  const S = before.S.map((value, i) => mix(value, after.S[i]));
  const sizeError = mix(before.error, after.error);
  return {
    size: mix(before.size, after.size),
    sizeError,
    pValueOfW: (W) => normalUpperTail(normalScore(rootW, Math.sqrt(W))),
    pValueOfS: (value) => normalUpperTail(normalScore(S, value)),
    errorAt(W) {
      // An error in ζ^½ shifts the whole law of √W by about as much.
      const z = normalScore(rootW, Math.sqrt(W));
      const p = normalUpperTail(z);
      const density = Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
      return Math.sqrt((p * (1 - p)) / TABLE_PATHS + (density * sizeError) ** 2);
    },
  };
}
