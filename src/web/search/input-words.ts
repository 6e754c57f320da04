import type { Input } from '../../stats/snooping/study/inputs.ts';

/** What a column of a contribution holds. */
export const HOLDS: Record<Input, string> = {
  performance: "a model's performance, where higher is better",
  loss: "a model's losses, where lower is better",
  forecast: "a model's forecasts, each in the row of the period that it is for",
  weight: 'the fractions of its wealth that a model held in the asset during each period',
  position: 'the positions (−1, 0 or 1) that a model held during each period',
};
