import type { Replication } from '../table.ts';
import { falseAlarmCells } from './caveats.ts';
import { neededCells } from './needed.ts';
import { powerCells } from './power.ts';
import { openEndedCells, plannedCells, trickCells } from './size.ts';

// No paper has these figures. A cell's `paper` comes from the separate simulations with which the method was designed.
export const replications: Replication[] = [
  {
    id: 'forward-size',
    title: 'How often 1,000 rounds of noise ever reach 5%, by the open-ended verdict and by a t-test',
    run: openEndedCells,
  },
  { id: 'forward-power', title: 'The median rounds until 5%, with one skilled entrant', run: powerCells },
  {
    id: 'forward-planned',
    title:
      'How often the planned verdict finds skill in three entrants that have none. Without crashes, Paper is the nearest rate in its range of 2.2 to 6.4%',
    run: plannedCells,
  },
  { id: 'forward-tricks', title: 'How often tricks without skill reach 5%', run: trickCells },
  {
    id: 'forward-needed',
    title: 'The rounds that a new test is said to need, beside simulation',
    run: neededCells,
  },
  {
    id: 'forward-caveats',
    title: 'How often a caveat is given on honest use, at its worst round; at most 5%',
    run: falseAlarmCells,
  },
];
