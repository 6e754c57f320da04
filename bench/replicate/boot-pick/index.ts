import type { Replication } from '../table.ts';
import { asymptoticTable } from './asymptotic.ts';
import { finiteSampleTable } from './finite-sample.ts';
import { fredMdShares, hasFredMd } from './fred-md.ts';
import { TABLE_7, TABLE_8 } from './printed.ts';

const fredMd: Replication = {
  id: 'boot-pick-fred-md',
  title: 'Breaks in FRED-MD, against an independent run on the 2019-09 vintage',
  run: fredMdShares,
};

export const replications: Replication[] = [
  {
    id: 'boot-pick-3',
    title: 'Size and power in an AR(1) with a break in its intercept',
    run: finiteSampleTable,
  },
  {
    id: 'boot-pick-7',
    title: 'Post-break against full sample: critical values and size',
    run: (effort) => asymptoticTable('postBreak', TABLE_7, effort),
  },
  {
    id: 'boot-pick-8',
    title: 'Shrinkage against full sample: critical values and size',
    run: (effort) => asymptoticTable('shrinkage', TABLE_8, effort),
  },
  ...(hasFredMd ? [fredMd] : []),
];
