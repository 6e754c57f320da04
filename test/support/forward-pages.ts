import { createForward, periodOf } from './forward.ts';
import { noise } from './models.ts';

export const ODD_NAME = '<img src=x onerror=alert(1)>/a%2F?b#"c"';
export const SECRET = 0.731942;

/**
 * A forward test of two series, with a skilled entrant and a rival's poor ones. Of its rounds, `scored` are scored and
 * one of those corrected, the next awaits its outcome, and the one after is open, with a secret prediction of the rival's.
 */
export async function testInProgress(server, { scored = 4, poor = [ODD_NAME], ...settings } = {}) {
  const series = ['north', '<b>south</b>'];
  const test = await createForward(server, {
    rounds: scored + 3,
    entrants: ['Skilled'],
    series,
    ...settings,
  });
  const rival = await test.join('contributor', ...poor);
  const [north, south, ...errors] = noise(3 + poor.length, scored + 1, 'forward').map(({ values }) => values);
  for (let t = 0; t <= scored; t++) {
    const period = periodOf(t);
    await test.write('predictions', {
      period,
      predictions: { Skilled: [north[t] + errors[0][t] / 3, south[t] / 2] },
    });
    const theirs = poor.map((name, k) => [name, [errors[k + 1][t] / 2, null]]);
    await rival.write('predictions', { period, predictions: Object.fromEntries(theirs) });
    await server.clock.pass(t);
    if (t < scored) await test.write('outcomes', { outcomes: [{ period, values: [north[t], south[t]] }] });
  }
  await test.write('corrections', {
    outcomes: [{ period: 'r0', values: [0.125, null] }],
    reason: '<i>Revised</i>',
  });
  await rival.write('predictions', { predictions: { [poor[0]]: [SECRET, null] } });
  return { ...test, rival, base: `/projects/${test.slug}` };
}
