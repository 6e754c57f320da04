import { type Course, type CourseInput, courseOf } from '../../analysis/search/models/course.ts';
import { type Definition, heldPart } from '../../ledger/search/definition.ts';
import { redrawResamples } from '../../ledger/search/resamples.ts';
import { calibrationFactor } from '../../stats/snooping/scoring/calibration.ts';
import { eachModel } from '../../stats/snooping/scoring/scores.ts';
import type { HeldColumns } from '../../stats/snooping/study/define.ts';
import { unpackScores } from './score-bytes.ts';

export interface CourseTask extends Pick<CourseInput, 'study' | 'measure' | 'series'> {
  definition: Definition;
  /** The stored scores of the model's chunk, and its position among them. */
  scores: Uint8Array;
  position: number;
  held?: HeldColumns;
}

function holdoutOf(definition: Definition, held: HeldColumns): CourseInput['holdout'] {
  const part = heldPart(definition);
  return {
    held,
    resamples: redrawResamples(part),
    calibrationFactor: part.calibrated ? calibrationFactor(part.n, part.q) : undefined,
  };
}

export function traceModel({ definition, scores, position, held, ...input }: CourseTask): Course {
  let next = 0;
  for (const score of eachModel(unpackScores(scores, definition)))
    if (next++ === position)
      return courseOf({ ...input, score, holdout: held && holdoutOf(definition, held) });
  throw new Error(`the stored scores have no model ${position}`);
}
