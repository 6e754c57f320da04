import { availableParallelism, cpus } from 'node:os';
import { benchCheck } from './check.ts';
import { benchClosing } from './closing.ts';
import { benchThroughput, benchUpload } from './contributions.ts';
import { benchCosignatures } from './cosignatures.ts';
import { benchForward } from './forward.ts';
import { benchCreation, benchWithdrawal } from './growth.ts';
import { benchLoad } from './load.ts';
import { benchPage } from './page.ts';
import { benchPython } from './python.ts';
import { benchConfidenceSet, benchScaling } from './scaling.ts';
import { benchStart } from './start.ts';
import { benchStudy } from './study.ts';
import { benchTests } from './tests.ts';

// npm run bench -- [PART...]
const PARTS: Record<string, () => Promise<void>> = {
  check: benchCheck,
  start: benchStart,
  upload: benchUpload,
  study: benchStudy,
  throughput: benchThroughput,
  tests: benchTests,
  sets: benchConfidenceSet,
  scaling: benchScaling,
  page: benchPage,
  closing: benchClosing,
  load: benchLoad,
  python: benchPython,
  withdrawal: benchWithdrawal,
  creation: benchCreation,
  forward: benchForward,
  cosignatures: benchCosignatures,
};

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !(name in PARTS));
if (unknown) throw new Error(`there is no part ${unknown}; there are ${Object.keys(PARTS).join(', ')}`);

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}`);
for (const name of asked.length ? asked : Object.keys(PARTS)) {
  console.log(`\n${name}`);
  await PARTS[name]();
}
