import { InputError } from '../../../errors.ts';
import { type Performance, type Study, studyColumn } from './inputs.ts';
import { MEASURES, type Measure } from './measures.ts';
import { positionReturns, weightReturns } from './trading.ts';

/** With a `baseline`, it writes h less that. */
export function performanceOf(study: Study, measure: Measure, baseline?: Float64Array): Performance {
  switch (study.input) {
    case 'performance':
      return less(
        less((x, h) => h.set(x), study.riskFree),
        baseline,
      );
    case 'loss':
      return less((x, h) => {
        for (let t = 0; t < h.length; t++) h[t] = -x[t];
      }, baseline);
    case 'forecast':
      return less(forecastAccuracy(measure, study), baseline);
    case 'position':
      return positionReturns(study, baseline);
    case 'weight':
      return less(weightReturns(study), baseline);
  }
}

export function less(performance: Performance, baseline?: Float64Array): Performance {
  if (!baseline) return performance;
  return (x, h) => {
    performance(x, h);
    for (let t = 0; t < h.length; t++) h[t] -= baseline[t];
  };
}

function forecastAccuracy(measure: Measure, study: Study): Performance {
  const y = studyColumn(study, 'target');
  const { accuracy } = MEASURES[measure];
  const { quantile = Number.NaN } = study;
  if (!accuracy) throw new InputError(`The measure "${measure}" does not apply to forecasts.`);
  return (x, h) => accuracy(x, y, h, quantile);
}
