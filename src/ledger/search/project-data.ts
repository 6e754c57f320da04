import { VerificationError } from '../../errors.ts';
import { checkBootstrap, drawResamples, type Resamples } from '../../stats/resampling/stationary.ts';
import { calibrationFactor } from '../../stats/snooping/scoring/calibration.ts';
import type { Study } from '../../stats/snooping/study/inputs.ts';
import { STUDY_COLUMNS, type StudyColumn } from '../../stats/snooping/study/inputs.ts';
import { type BlobSource, bytesOf, digestOf, doublesOf } from '../blob.ts';
import { traitsOf } from '../formats.ts';
import { parseLabels } from '../stored.ts';
import type { Definition } from './definition.ts';
import { searchPart } from './definition.ts';

/** The series that a definition names by digest: the study of the search periods, and the labels of all. */
export interface ProjectData {
  study: Study;
  periods?: readonly string[];
}

/** A definition's study, given its columns. */
export function studyOf(
  definition: Definition,
  column: (name: StudyColumn) => Float64Array | undefined,
): Study {
  const { input, measures, cost, quantile, calibrated, n, q, spaThreshold } = searchPart(definition);
  const columns = Object.fromEntries(STUDY_COLUMNS.map((name) => [name, column(name)]));
  return {
    ...(columns as Pick<Study, StudyColumn>),
    input,
    measures,
    cost,
    quantile,
    spaThreshold,
    ...(definition.panel?.assets !== undefined && { ofPortfolios: true }),
    earlier: traitsOf(definition).earlier,
    calibrationFactor: calibrated ? calibrationFactor(n, q) : undefined,
  };
}

export async function loadProjectData(definition: Definition, source: BlobSource): Promise<ProjectData> {
  const { data } = definition;
  const columns = new Map<StudyColumn, Float64Array>();
  for (const name of STUDY_COLUMNS) if (data[name]) columns.set(name, doublesOf(await source(data[name])));
  return {
    study: studyOf(definition, (name) => columns.get(name)),
    periods: data.periods ? parseLabels(await source(data.periods), 'the list of periods') : undefined,
  };
}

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
