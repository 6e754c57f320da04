// Every export of this file is a task: one plain-data argument in, plain data out, run in a worker thread.

export { draftForward, draftScheduleForm } from './forward/form-tasks.ts';
export { scoreRounds } from './forward/scoring-tasks.ts';
export { readSentOutcomes, readSentPredictions, readSentSchedule } from './forward/upload-tasks.ts';
export { prepareProject } from './kinds.ts';
export { outlineChunk, readContribution, readReveal, scoreChunk } from './search/model-tasks.ts';
export type { ProjectInput } from './search/project-tasks.ts';
export { loadResamples, prepareSearch, readEvidence, testHoldout } from './search/project-tasks.ts';
export { confidenceSetOf, traceModel } from './search/read-tasks.ts';
export { recordUploadedTest, runStoredTest, runStoredTrials } from './search/test-tasks.ts';
export { columnNames, runUploadedTest } from './test-tasks.ts';

export function ping(): void {}
