/** The fields of a test's result that hold our words, or that restate its figures for a reader. */
export const WORDS: readonly string[] = [
  'conclusion',
  'hypotheses',
  'verdict',
  'magnitude',
  'warnings',
  'notices',
];

/** From format 3 on the log keeps only the figures, so that the words can change freely. */
export function splitWords(result: object): { figures: object; words: object } {
  const pick = (isWords: boolean) =>
    Object.fromEntries(Object.entries(result).filter(([key]) => WORDS.includes(key) === isWords));
  return { figures: pick(false), words: pick(true) };
}
