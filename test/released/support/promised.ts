import type { Release } from '../releases.ts';

/** The fields that hold sentences, which any later version may word anew. A verdict's `text` is one too. */
const SENTENCES = ['warnings', 'caveats', 'conclusion', 'hypotheses'];

/** The first release had a wrong Bonferroni bound, and too small a confidence set. */
const wasCorrected = (release: Release) => release.name === '0.1.0';

/**
 * Later versions may add fields to a reply and reword its sentences. Every other field that a release gave must
 * keep its value, so match today's reply against this with `toMatchObject`.
 */
export function promised(release: Release, reply: unknown) {
  const free = wasCorrected(release) ? [...SENTENCES, 'bonferroni'] : SENTENCES;
  const text = JSON.stringify(reply, (name, value) => {
    if (name === 'verdict') return { ...value, text: undefined };
    return free.includes(name) ? undefined : value;
  });
  return JSON.parse(text);
}

/** Replies by path, less the ranking of any confidence set that has been corrected since the release. */
export function comparable(release: Release, replies) {
  if (!wasCorrected(release)) return replies;
  const strip = ({ included: _, benchmark: __, items, ...rest }) => ({
    ...rest,
    items: items?.map(({ pValue: _, included: __, ...model }) => model).sort((a, b) => a.number - b.number),
  });
  return Object.fromEntries(
    Object.entries(replies).map(([path, reply]) => [
      path,
      path.includes('confidence-set') ? strip(reply) : reply,
    ]),
  );
}
