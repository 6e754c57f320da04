import { periodOf, roundsFrom } from './forward.ts';
import { seededUniform } from './random.ts';
import { unique } from './server.ts';

/**
 * Takes two teams through every type of entry, by the SDK. The server's clock must stand at START.
 * The comments give each entry's index.
 */
export async function tellForwardStory(server, slug = unique('forward')) {
  const [owner, rival] = [await server.team(), await server.team()];
  const created = await owner.client.createForward({
    slug,
    title: 'Two assets',
    input: 'weight',
    measure: 'mean',
    series: ['stocks', 'bonds'],
    benchmark: [0.5, 0.5],
    reach: 0.1,
    cost: 0.001,
    seats: 3,
    teamSeats: 2,
  });
  await owner.client.setMember(slug, rival.name, 'contributor');
  const [ours, theirs] = [owner, rival].map(({ client }) => client.forward(slug));
  const uniform = seededUniform('forward story');
  const outcomeOf = (round) => ({
    period: periodOf(round),
    values: [0, 1].map(() => Math.round(500 * (uniform() - 0.4)) / 10_000),
    riskFree: 0.0001,
  });
  const outcomes = [0, 1, 2, 3].map(outcomeOf);

  await ours.schedule({ rounds: roundsFrom(0, 4) }); // 1
  await ours.enter({ name: 'steady', params: { window: 20 } }); // 2
  await theirs.enter({ name: 'bold', note: 'All in' }); // 3
  await ours.predict({ predictions: { steady: [0.6, 0.4] } }); // 4
  await theirs.predict({ predictions: { bold: [0, 1] } }); // 5, which the next supersedes
  await theirs.predict({ predictions: { bold: [1, 0] } }); // 6
  await theirs.predict({ period: 'r3', predictions: { bold: [2, -1] } }); // 7, which the next voids
  await server.clock.pass(0);
  await ours.schedule({ rounds: roundsFrom(1, 5), replace: true }); // 8
  await ours.observe({ outcomes: outcomes.slice(0, 1) }); // 9
  await theirs.enter({ name: 'late' }); // 10
  await theirs.predict({ predictions: { bold: [1.5, -0.5], late: [0.2, 0.8] } }); // 11
  await server.clock.pass(2);
  await ours.observe({ outcomes: outcomes.slice(1, 3) }); // 12
  outcomes[1] = outcomeOf(1);
  await ours.correct({ outcomes: [outcomes[1]], reason: 'A dividend was left out' }); // 13
  await ours.predict({ predictions: { steady: [0.7, 0.3] } }); // 14
  await server.clock.pass(3);
  await ours.observe({ outcomes: outcomes.slice(3) }); // 15
  await ours.predict({ predictions: { steady: [0.8, 0.2] } }); // 16, which is never scored
  await server.clock.pass(4);
  const closed = await ours.close('The trial is over', { onWarning() {} }); // 17
  return { slug, owner, rival, created, closed, outcomes };
}
