import { InputError } from '../../../errors.ts';
import { type Measure, type Performance, type Study, studyColumn } from './inputs.ts';
import { ln } from './ln.ts';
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
      return less(accuracy(measure, study), baseline);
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

function accuracy(measure: Measure, study: Study): Performance {
  const y = studyColumn(study, 'target');
  switch (measure) {
    case 'mse':
      return (x, h) => {
        for (let t = 0; t < h.length; t++) h[t] = -((y[t] - x[t]) * (y[t] - x[t]));
      };
    case 'mae':
      return (x, h) => {
        for (let t = 0; t < h.length; t++) h[t] = -Math.abs(y[t] - x[t]);
      };
    case 'direction':
      return (x, h) => {
        for (let t = 0; t < h.length; t++) h[t] = y[t] * x[t] > 0 ? 1 : 0;
      };
    case 'qlike':
      return (x, h) => {
        for (let t = 0; t < h.length; t++) h[t] = -(y[t] / x[t] + ln(x[t]));
      };
    case 'pinball': {
      const tau = study.quantile ?? Number.NaN;
      return (x, h) => {
        for (let t = 0; t < h.length; t++) h[t] = -(tau - (y[t] < x[t] ? 1 : 0)) * (y[t] - x[t]);
      };
    }
    case 'mean':
    case 'sharpe':
      throw new InputError(`The measure "${measure}" does not apply to forecasts.`);
  }
}
