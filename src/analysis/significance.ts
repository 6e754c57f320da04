/** The level at which every verdict is worded. */
export const LEVEL = 0.05;

export function isSignificant(p: number | null | undefined): boolean {
  return typeof p === 'number' && p <= LEVEL;
}
