import { type Course, type CourseInput, courseOf } from '../../analysis/search/models/course.ts';
import type { Definition } from '../../ledger/search/definition.ts';
import { heldResampling } from '../../ledger/search/holdout/held.ts';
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

export function traceModel({ definition, scores, position, held, ...input }: CourseTask): Course {
  let next = 0;
  for (const score of eachModel(unpackScores(scores, definition)))
    if (next++ === position)
      return courseOf({ ...input, score, holdout: held && { held, ...heldResampling(definition) } });
  throw new Error(`the stored scores have no model ${position}`);
}
