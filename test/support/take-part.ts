import { parseHTML } from 'linkedom';
import { days, noise } from './models.ts';

export const N = 24;
export const series = (seed, scale = 0.01) => noise(1, N, seed)[0].values.map((value) => scale * value);

/** Labels that a spreadsheet would run, that CSV must quote, or that differ only by the apostrophe that guards them. */
export const AWKWARD = ['=1+1', "'=1+1", '@a', '+b', '-c', '-3', 'say "x", y', "'tis", 'été', '＝x'].concat(
  Array.from({ length: N - 10 }, (_, t) => `week ${t}`),
);

/** Every input once, and among them every kind of label, a holdout, format 1 and a private project. */
export const PROJECTS = {
  performance: { T: N, ledgerFormat: 1, benchmark: series('benchmark') },
  loss: { periods: AWKWARD, benchmark: series('benchmark') },
  forecast: { periods: days(N), target: series('target'), benchmark: 0, holdout: 8, visibility: 'private' },
  position: { periods: days(N), target: series('target'), ledgerFormat: 1 },
  weight: { target: series('target'), riskFree: series('rate', 1e-4), holdout: 8 },
};

export const cookie = (token) => (token ? { cookie: `ledger_token=${token}` } : {});

export async function takePartPage(server, { slug, token = undefined }) {
  const { text } = await server.call('GET', `/projects/${slug}/take-part`, { headers: cookie(token) });
  return parseHTML(text).document;
}
