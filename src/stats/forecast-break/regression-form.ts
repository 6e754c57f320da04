import { InputError } from '../../errors.ts';
import { warned } from '../../notices.ts';
import { quoted } from '../../wording.ts';
import type { Dataset } from '../testing/dataset.ts';
import { analyse } from './analyse.ts';
import { breakDesign, type Design, fitDesign } from './model.ts';
import { latestWindow, roll } from './rolling.ts';
import { type Options, ownShape, type Result } from './schemas.ts';
import { conclusion, hypotheses, rollingConclusion, warnings } from './words.ts';

function testOnce(design: Design, options: Options): Result {
  const model = fitDesign(design);
  const findings = analyse(model, options);
  return {
    ...findings,
    hypotheses: hypotheses(model),
    conclusion: conclusion(findings, quoted(design.sample.target), 'the coefficients'),
    ...warned(warnings(model, findings)),
  };
}

export function runRegressionForm(data: Dataset, options: Options, target: string): Result {
  const stray = Object.entries(options).find(([option, value]) => option in ownShape && value !== undefined);
  if (stray) throw new InputError(`${stray[0]} belongs to your own forecasts, so it cannot go with target.`);
  const design = breakDesign(data, { ...options, target });
  const { window } = options;
  if (window === undefined) return testOnce(design, options);
  if (options.breakAt !== undefined)
    throw new InputError('Each window searches for its own date, so window cannot go with breakAt.');
  const latest = testOnce(latestWindow(design, window), options);
  const rolling = roll(design, window, latest);
  return { ...latest, rolling, conclusion: `${latest.conclusion} ${rollingConclusion(rolling, options)}` };
}
