import { InputError } from '../../../errors.ts';
import { checkCellCount, checkMeasure, SETTINGS_OF } from '../../../ledger/forward/definition.ts';
import { notice, remedy } from '../../../notices.ts';
import type { ForwardStudy } from '../../../stats/forward/study.ts';
import { checkPanelOptions } from '../../../stats/testing/panel.ts';
import { count } from '../../../wording.ts';
import type { Options } from './schemas.ts';

function checkOptions(options: Options, measure: ForwardStudy['measure']): void {
  const { input, benchmark, quantile, reach } = options;
  checkMeasure({ input, measure });
  const settings = SETTINGS_OF[measure];
  const applies = {
    quantile: settings.includes('quantiles'),
    cost: settings.includes('cost'),
    reach: settings.includes('reach'),
    riskFree: input === 'weight',
    assets: input === 'weight',
    relative: input === 'forecast',
  };
  for (const [option, isFitting] of Object.entries(applies)) {
    if (!isFitting && options[option as keyof typeof applies] !== undefined)
      throw new InputError(`${option}: does not apply to the measure ${measure}.`);
  }
  checkPanelOptions(options, measure);
  if (input === 'forecast' && benchmark === undefined)
    throw new InputError('benchmark: must name the column of forecasts that the models are to beat.');
  if (applies.quantile && quantile === undefined)
    throw new InputError('quantile: the measure pinball needs the quantile that is forecast, such as 0.95.');
  if (applies.reach && reach === undefined) {
    const move =
      input === 'weight' ? 'return, such as 0.08 for a stock index by the day' : 'error of the benchmark';
    const message = `reach: the measure ${measure} needs a bound on the size of any ${move}. Choose it without looking at these rows.`;
    throw new InputError(
      notice('no-reach', message, ...(measure === 'mse' ? [remedy('measure', 'needs none', 'mae')] : [])),
    );
  }
}

/** The forward test that the options describe. Its benchmark is sent row by row. */
export function studyOf(
  options: Options,
  table: Pick<ForwardStudy, 'series' | 'quantiles'> & { models: number },
): ForwardStudy {
  const { input, cost, reach, horizon, seats = table.models } = options;
  const measure = options.measure ?? (input === 'weight' ? 'mean' : 'mse');
  checkOptions(options, measure);
  checkCellCount(table);
  if (table.models === 0) throw new InputError('There is no column left to be a model.');
  if (seats < table.models)
    throw new InputError(`seats: must be at least the ${count(table.models, 'model')} in the table.`);
  const { series, quantiles } = table;
  return { input, measure, series, benchmark: 'sent', quantiles, cost, reach, horizon, seats };
}
