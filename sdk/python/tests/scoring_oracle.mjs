// Answers a JSON list of cases on standard input with the built package's figures. Doubles go back as bytes.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { realityCheck } from '../../../dist/sdk/stats.js';
import { traitsOf } from '../../../dist/src/ledger/formats.js';
import { drawResamples } from '../../../dist/src/stats/resampling/stationary.js';
import { testFinalists } from '../../../dist/src/stats/snooping/holdout.js';
import { Outliner } from '../../../dist/src/stats/snooping/outline.js';
import { calibrationFactor } from '../../../dist/src/stats/snooping/scoring/calibration.js';
import { createScorer } from '../../../dist/src/stats/snooping/scoring/scorer.js';
import { eachModel } from '../../../dist/src/stats/snooping/scoring/scores.js';
import { stepM } from '../../../dist/src/stats/snooping/step-down.js';
import { defineStudyAndHoldout } from '../../../dist/src/stats/snooping/study/define.js';
import { toSeries } from '../../../dist/src/stats/snooping/study/inputs.js';
import { summarize } from '../../../dist/src/stats/snooping/summary.js';

const bytes = (array) => Buffer.from(array.buffer, array.byteOffset, array.byteLength);
const hex = (values) => bytes(Float64Array.from(values, (value) => value + 0)).toString('hex');

function studyOf({ options, ledgerFormat, models, holdout = 0 }) {
  const { earlier } = traitsOf({ ledgerFormat });
  const series = models.map((values) => toSeries(options.input, values, options.n, 'model'));
  return { ...defineStudyAndHoldout({ ...options, earlier }, holdout), series };
}

const answers = {
  resamples: (settings) =>
    createHash('sha256')
      .update(bytes(drawResamples(settings).blocks))
      .digest('hex'),
  check: realityCheck,
  finalists(question) {
    const { study, held, series } = studyOf(question);
    const { options, bootstrap, holdout: n } = question;
    const holdout = {
      study,
      held,
      resamples: drawResamples({ ...bootstrap, n }),
      calibrationFactor: options.calibratedFor && calibrationFactor(n, bootstrap.q),
    };
    return testFinalists(holdout, study.measures[0], series);
  },
  scores(question) {
    const { study, series } = studyOf(question);
    const scored = createScorer(study, drawResamples(question.bootstrap)).score(series);
    const outlines = new Outliner(study, 8).outline(series, scored);
    return {
      spaThreshold: study.spaThreshold,
      logLong: study.logLong && [...study.logLong],
      logShort: study.logShort && [...study.logShort],
      measures: scored.map((scores, m) => {
        const { V, maxima, spa, flat, best } = summarize(scores, study.spaThreshold);
        return {
          models: Array.from(eachModel(scores), ({ v, draws, studentized }) => [
            hex([v, ...draws]),
            studentized ? hex([studentized.t, ...studentized.w]) : null,
            studentized?.isClearlyPoor(study.spaThreshold) ?? false,
          ]),
          summary: [V, spa.statistic, flat, best.model, best.exceedances],
          draws: hex([...maxima, ...spa.lower, ...spa.consistent, ...spa.upper]),
          stepM: stepM(scores),
          leaders: outlines[m].leaders,
          spaBest: outlines[m].spaBest ?? null,
        };
      }),
    };
  },
};

const cases = JSON.parse(readFileSync(0, 'utf8'));
process.stdout.write(JSON.stringify(cases.map((one) => answers[process.argv[2]](one))));
