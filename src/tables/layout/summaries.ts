import { tableError } from '../remedies.ts';
import { type Sheet, sampleRows } from '../stages.ts';

const FOLD_SCORE = /^split\d+_(?:test|train)_\w+$/;
const SUMMARY = /^(?:(?:mean|std|rank)_test_\w+|(?:mean|std)_(?:fit|score)_time)$/;

/**
 * scikit-learn's searches report a row for each model, so a column is a fold or a timing, and the best of those would be
 * crowned. Turned on its side, the table has timings and ranks among its periods.
 */
export function refuseSearchSummary(names: readonly string[], sheet?: Sheet): void {
  const isUpright = names.filter((name) => FOLD_SCORE.test(name) || SUMMARY.test(name)).length > 1;
  const isTurned =
    sheet && names[0] === '' && sampleRows(sheet).some(({ cells }) => SUMMARY.test(String(cells[0])));
  if (!isUpright && !isTurned) return;
  throw tableError(
    'search-summary',
    "This is scikit-learn's cv_results_, which sums each model up by fold and has no periods. Save each model's " +
      'out-of-sample predictions or losses instead, with a row for each observation and a column for each model. ' +
      'cross_val_predict gives them; for time series, predict each test fold of TimeSeriesSplit.',
  );
}
