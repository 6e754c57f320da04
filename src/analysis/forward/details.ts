import type { ForwardCourse } from '../../api/forward/details.ts';
import type { ForwardState } from '../../api/forward/state.ts';

/** What a report needs of a forward test that its log does not state. A server or a replay gives it. */
export interface ForwardDetails {
  state: ForwardState;
  course: ForwardCourse;
}

/** Of the rounds, as many as a figure has room for. */
export const POINTS = 250;
