import type { Declaration } from '../stats/testing/declaration.ts';

/** Whether a project's stored model and benchmark can stand in for uploaded columns. */
export function takesTwoForecasts(test: Declaration): boolean {
  return 'candidate' in test.options.shape;
}

// By name, so that asking about one test does not load the others.
const ON_ALL_MODELS = ['deflated-sharpe', 'overfitting'] as const;
export type AllModelsTestName = (typeof ON_ALL_MODELS)[number];

/** Whether all of a project's stored models can stand in for an uploaded table. */
export function takesAllModels(test: Declaration): boolean {
  return ON_ALL_MODELS.some((name) => name === test.name);
}
