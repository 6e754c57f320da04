import { VerificationError } from '../../errors.ts';
import { checkBootstrap, drawResamples, type Resamples } from '../../stats/resampling/stationary.ts';
import { bytesOf, digestOf } from '../blob.ts';
import type { Definition } from './definition.ts';
import { searchPart } from './definition.ts';

/** Resamples are hashed and served as their blocks: (start, length) pairs of little-endian uint32. */
export function resamplesDigest({ blocks }: Resamples): string {
  return digestOf(bytesOf(blocks));
}

/** Draws one part's resamples from the project's seed, and checks that they are the ones that it recorded. */
export function redrawResamples(whole: Definition): Resamples {
  const definition = searchPart(whole);
  checkBootstrap(definition);
  const resamples = drawResamples(definition);
  if (resamplesDigest(resamples) !== definition.resamples) {
    throw new VerificationError(
      "the resamples drawn from the project's seed do not have the digest that it records",
    );
  }
  return resamples;
}
