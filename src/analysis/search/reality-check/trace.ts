import { eachModel, type Scores } from '../../../stats/snooping/scoring/scores.ts';
import { type Course, courseOf } from '../models/course.ts';
import { ModelTable } from '../models/table.ts';
import { type CheckedTable, heldPartOf } from './checked-table.ts';

/** What figures need of a run, beyond its result. It is shown the scores as they are made. */
export class Trace {
  readonly checked: CheckedTable;
  readonly table: ModelTable;
  #best = { model: 0, v: -Infinity, draws: new Float64Array() };

  constructor(checked: CheckedTable) {
    const { n, B, measure } = checked.options;
    this.checked = checked;
    this.table = new ModelTable({ n, B }, measure);
  }

  add(scores: Scores): void {
    let model = this.table.path.length;
    this.table.addModels(
      { entry: 0, team: '' },
      this.checked.batch.slice(model, model + scores.v.length),
      scores,
    );
    for (const { v, draws } of eachModel(scores)) {
      if (v > this.#best.v) this.#best = { model, v, draws: draws.slice() };
      model++;
    }
  }

  courseOfBest(): Course {
    const { study, whole, heldPeriods } = this.checked;
    return courseOf({
      study,
      measure: study.measures[0],
      score: this.#best,
      series: whole[this.#best.model].series,
      holdout: heldPeriods ? heldPartOf(this.checked) : undefined,
    });
  }
}
