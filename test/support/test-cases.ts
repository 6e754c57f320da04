/** One request for each declared test, on examples/forecasts.csv. */
const regression = { target: 'excess', extra: ['yield'] };
export const FORECASTS_FILE = 'examples/forecasts.csv';
export const TEST_CASES = {
  'reality-check': { input: 'forecast', target: 'excess', benchmark: 'historical', B: 200 },
  'deflated-sharpe': { input: 'forecast', target: 'excess', benchmark: 'historical', trials: 20 },
  overfitting: { input: 'forecast', target: 'excess', benchmark: 'historical', blocks: 8 },
  sequential: { input: 'forecast', measure: 'mae', target: 'excess', benchmark: 'historical', horizon: 2 },
  'block-length': { column: 'yield' },
  'diebold-mariano': { actual: 'excess', benchmark: 'historical', candidate: 'model', horizon: 2 },
  'clark-west': { ...regression, split: '1990-01' },
  'nested-accuracy': { ...regression, base: ['spread'], split: 0.5 },
  'split-mining': regression,
  'performance-fee': { ...regression, split: 300, B: 199, riskFree: 'riskFree', weightBounds: [-0.5, 1.5] },
  'forecast-break': { target: 'excess', base: ['yield'], arLags: 1, from: '1980-01' },
};
