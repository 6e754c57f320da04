export { InputError, LimitError } from './errors.ts';
export { drawResamples, type Resamples } from './resampling/stationary.ts';
