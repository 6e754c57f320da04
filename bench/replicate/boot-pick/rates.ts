import { type Cell, rateCell } from '../table.ts';

/** The paper prints rates to two decimals, where `rateCell` allows for three. */
const FURTHER_ROUNDING = 0.0045;

export function roundedRateCell(...cell: Parameters<typeof rateCell>): Cell {
  const { tolerance, ...rest } = rateCell(...cell);
  return { ...rest, tolerance: tolerance + FURTHER_ROUNDING };
}

export const STATISTICS = ['W', 'S'] as const;
