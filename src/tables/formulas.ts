/** How text begins that a spreadsheet would run as a formula. */
export const FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\r\n]/;

const NEGATIVE_NUMBER = /^-\d+(\.\d+)?$/;

/** Looks past apostrophes, so that the periods `=a` and `'=a` stay apart once guarded. */
function needsGuard(label: string): boolean {
  const bare = label.replace(/^'+/, '');
  return FORMULA.test(bare) && !NEGATIVE_NUMBER.test(bare);
}

/** A period as it is written to CSV: behind an apostrophe if it could be taken for a formula. */
export function guardPeriod(label: string): string {
  return needsGuard(label) ? `'${label}` : label;
}

/** Undoes `guardPeriod` in a list that comes back, unless its apostrophes belong to the periods wanted. */
export function unguardPeriods(given: readonly string[], wanted: readonly string[]): readonly string[] {
  const isGuarded = (label: string): boolean => label.startsWith("'") && needsGuard(label);
  if (!given.some(isGuarded)) return given;
  const known = new Set(wanted);
  if (given.every((label) => known.has(label))) return given;
  return given.map((label) => (isGuarded(label) ? label.slice(1) : label));
}
