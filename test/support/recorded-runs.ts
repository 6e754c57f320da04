import { seededNormal, seededUniform } from './random.ts';

// Seeded requests for every test, varied enough to reach each branch of each conclusion and caveat.
// test/released/recorded-words.json holds what release 0.2.0 made of some of them, so they must not change.

function toolsFor(name: string, seed: number) {
  const [uniform, normal] = [seededUniform(`${name} ${seed}`), seededNormal(`normal ${name} ${seed}`)];
  const pick = (...choices) => choices[Math.floor(uniform() * choices.length)];
  const n = pick(48, 80, 140);
  const series = (value: (t: number) => number) => Array.from({ length: n }, (_, t) => value(t));
  const noise = (scale = 1, mean = 0) => series(() => mean + scale * normal());
  return { seed, pick, n, series, noise, normal, alpha: pick(0.05, 0.05, 0.1, 0.025) };
}
type Tools = ReturnType<typeof toolsFor>;

function trials({ pick, series, noise, normal }: Tools) {
  const input = pick('performance', 'performance', 'performance', 'loss', 'forecast', 'position', 'weight');
  const forecast = input === 'forecast';
  const measure = forecast
    ? pick('mse', 'mae', 'direction', 'qlike', 'pinball')
    : pick('mean', input === 'loss' ? 'mean' : 'sharpe');
  const [skill, shape, floor] = [
    pick(0, 0.15, 0.3, 0.6),
    pick('even', 'even', 'slow', 'skewed', 'wide'),
    pick(0, 9),
  ];
  const target = measure === 'qlike' ? series((t) => (t || floor ? normal() ** 2 : 0)) : noise(0.02);
  const model = (k: number) => {
    const edge = k === 0 ? skill : 0;
    if (input === 'position') return series((t) => Math.sign(normal() + 50 * edge * target[t]));
    if (input === 'weight') return series((t) => normal() + 50 * edge * target[t]);
    if (measure === 'qlike') return series((t) => 0.8 + edge * target[t] + Math.abs(0.3 * normal()));
    if (forecast) return series((t) => edge * target[t] + 0.005 * normal());
    if (input === 'loss') return noise(1, floor - edge);
    let last = 0;
    return series(() => {
      last = (shape === 'slow' ? 0.85 * last : 0) + normal();
      return (shape === 'skewed' ? last ** 2 - 1 : last) * (shape === 'wide' && k === 1 ? 12 : 1) + edge;
    });
  };
  const models = pick(1, 2, 6, 12, 12, 3);
  const data = Object.fromEntries(Array.from({ length: models }, (_, k) => [`m"${k}`, model(k)]));
  const options: Record<string, unknown> = { input, measure: pick(measure, measure, measure, undefined) };
  if (options.measure === 'pinball') options.quantile = 0.3;
  if (!['performance', 'loss'].includes(input)) [data.y, options.target] = [target, 'y'];
  if (forecast || (input !== 'position' && input !== 'weight' && pick(true, false)))
    [data.b, options.benchmark] = [
      input === 'loss' ? noise(1, floor) : noise(0.001, measure === 'qlike' ? 1 : 0),
      'b',
    ];
  return { data, options };
}

function regression({ pick, series, noise, normal, n, alpha }: Tools, scale = 1) {
  const [x, z, w] = [noise(), noise(), noise()];
  const [slope, drift, shift] = [pick(0, 0.25, 0.9), pick(1, 1, 3), pick(0, 0, 0.6, 2)];
  const y = series(
    (t) =>
      scale * (slope * (x[t - 1] ?? 0) + (t > 0.85 * n ? drift : 1) * normal() + (t > n / 2 ? shift : 0)),
  );
  const base = pick([], ['z']);
  return {
    data: { y, x, z, w },
    options: { target: 'y', base, arLags: pick(0, 0, 2), intercept: pick(true, true, false), alpha },
  };
}

function nested(tools: Tools, scale = 1) {
  const { data, options } = regression(tools, scale);
  return { data, options: { ...options, extra: tools.pick(['x'], ['x', 'w']) } };
}

function forecasts({ pick, series, noise, normal, alpha }: Tools, forms: string[]) {
  const [form, kind] = [pick(...forms), pick('better', 'better', 'worse', 'alike', 'alike', 'same', 'even')];
  const y = noise();
  const guess = (skill: number) =>
    series((t) => (form ? (1 - skill) * normal() : skill * y[t] + 0.3 * normal()));
  const b = kind === 'even' ? series((t) => 1 + (t % 2)) : guess(kind === 'worse' ? 0.6 : 0);
  const c = { same: b, even: series((t) => 2 - (t % 2)) }[kind] ?? guess(kind === 'better' ? 0.6 : 0);
  const columns = { [`benchmark${form}`]: 'b', [`candidate${form}`]: 'c', ...(!form && { actual: 'y' }) };
  const scored = (values: number[]) => (form === 'Loss' ? values.map(Math.abs) : values);
  return { data: { y, b: scored(b), c: scored(c) }, options: { ...columns, alpha } };
}

const withOptions = ({ data, options }, more: object) => ({ data, options: { ...options, ...more } });

const REQUESTS: Record<string, (tools: Tools) => { data: object; options: object }> = {
  'reality-check'(tools) {
    const { pick, noise, alpha, seed } = tools;
    const input = 'performance';
    // What chance would seldom give: a count with a comma, p < 0.00001, a flat finalist, and QLIKE with a target of 0.
    const rare = [
      () => ({
        data: Object.fromEntries(Array.from({ length: 1001 }, (_, k) => [`m${k}`, noise()])),
        options: { input, B: 100 },
      }),
      () => ({ data: { m: noise(1, 1) }, options: { input, B: 100_000 } }),
      () => ({ data: { m: noise(0) }, options: { input, holdout: 0.3 } }),
      () => ({
        data: { m: noise(0.1, 1), b: noise(0.1, 1), y: noise().map((x) => Math.max(0, x)) },
        options: { input: 'forecast', measure: 'qlike', target: 'y', benchmark: 'b' },
      }),
    ][seed];
    if (rare) return rare();
    const { data, options } = trials(tools);
    const holdout = pick(undefined, undefined, 0.3);
    return withOptions(
      { data, options },
      {
        alpha,
        B: Object.keys(data).length < 3 ? pick(199, 1010, 1010, 2000) : 199,
        q: pick(0.1, 0.5, 1, 'auto'),
        method: pick('bootstrap', 'bootstrap', 'bootstrap', 'monte-carlo'),
        search: pick(undefined, undefined, undefined, 'adaptive'),
        calibrated: pick(undefined, undefined, false),
        stepM: pick(false, true),
        confidenceSet: pick(false, true, 'range'),
        holdout,
        finalists: holdout && pick(1, 3),
      },
    );
  },
  'deflated-sharpe': (tools) =>
    withOptions(trials(tools), { alpha: tools.alpha, trials: tools.pick(undefined, 1, 2500) }),
  overfitting: (tools) => withOptions(trials(tools), { blocks: tools.pick(4, 8) }),
  'block-length': (tools) => ({
    data: regression(tools).data,
    options: { column: tools.pick('y', undefined), benchmark: tools.pick('z', undefined) },
  }),
  'diebold-mariano'(tools) {
    const loss = tools.pick(undefined, undefined, undefined, 'absolute', 'direction', 'qlike', 'pinball');
    const { data, options } = forecasts(tools, loss ? [''] : ['', 'Error', 'Loss']);
    if (loss === 'qlike') for (const name in data) data[name] = data[name].map(Math.exp);
    return withOptions(
      { data, options },
      {
        loss,
        quantile: loss === 'pinball' ? 0.3 : undefined,
        alternative: tools.pick('two-sided', 'greater', 'less'),
        lags: tools.pick(undefined, 'auto'),
      },
    );
  },
  'clark-west': (tools) => (tools.pick(true, false) ? nested(tools) : forecasts(tools, ['', 'Loss'])),
  'nested-accuracy': (tools) => (tools.pick(true, true, false) ? nested(tools) : forecasts(tools, [''])),
  'split-mining': (tools) =>
    withOptions(nested(tools), {
      B: 200,
      trim: 0.25,
      ...tools.pick(
        {},
        {},
        { bootstrap: 'always', resamples: 99 },
        { extra: ['x', 'w'], factors: 2, factorRows: 10 },
      ),
    }),
  'performance-fee'(tools) {
    const { pick, noise, series, alpha } = tools;
    const { data, options } = nested(tools, 0.02);
    const common = { B: 99, alpha, riskAversion: pick(3, 4.5), utility: pick('mean-variance', 'quadratic') };
    const models = pick(
      {},
      {},
      { benchmarkExtra: ['v'] },
      { varianceBase: ['v'] },
      { varianceExtra: ['v'] },
      null,
      null,
    );
    if (models) return { data: { ...data, v: noise() }, options: { ...options, ...models, ...common } };
    const own = {
      a: noise(),
      mean: series((t) => 0.01 * (data.x[t - 1] ?? 0)),
      variance: series(() => 0.004),
    };
    const side = (name: string) =>
      pick({ [`${name}Weight`]: 'a' }, { [`${name}Mean`]: 'mean', [`${name}Variance`]: 'variance' });
    return {
      data: { y: data.y, ...own },
      options: { target: 'y', ...side('benchmark'), ...side('candidate'), ...common },
    };
  },
  'forecast-break'(tools) {
    const { pick, noise, series, n, alpha } = tools;
    const recommendBy = pick(undefined, undefined, 'S');
    if (pick(true, true, false)) {
      const dates = pick({}, {}, { breakAt: 0.5 }, { window: n - 8 });
      return withOptions(regression(tools), { recommendBy, ...dates });
    }
    const data = {
      rows: series((t) => t + 1),
      pre: noise(0.1),
      post: noise(0.1, pick(0, 2)),
      v: series(() => 0.1),
      full: series(() => 0.3),
    };
    const forecasts = { preBreakForecast: 'pre', postBreakForecast: 'post', fullForecast: 'full' };
    const variances = { preBreakVariance: 'v', postBreakVariance: 'v' };
    return {
      data,
      options: { ...forecasts, ...variances, rowsBefore: 'rows', sampleSize: n + 1, alpha, recommendBy },
    };
  },
};

/** Some are refused, as a user's might be. */
export function seededRequest(name: string, seed: number) {
  const tools = toolsFor(name, seed);
  const { data, options } = REQUESTS[name](tools);
  const month = (t: number) => `${2000 + Math.floor(t / 12)}-${String(1 + (t % 12)).padStart(2, '0')}`;
  return {
    table: {
      columns: Object.entries(data).map(([name, values]) => ({ name, values: Float64Array.from(values) })),
      periods: tools.pick(true, false) ? Array.from({ length: tools.n }, (_, t) => month(t)) : undefined,
    },
    options: JSON.parse(JSON.stringify(options)),
  };
}

/** All the text in a stored result that a verifier compares, besides the request's own options. */
export function comparedWords({ conclusion, verdict, magnitude, sample, origin, breakPeriod }) {
  const units = [magnitude?.unit, magnitude?.holdout?.unit].flatMap((unit) =>
    unit ? `${unit.name} × ${unit.scale.toPrecision(9)}` : [],
  );
  return [
    conclusion,
    verdict?.text,
    ...(verdict?.caveats ?? []),
    ...units,
    sample.first,
    origin,
    breakPeriod,
  ].filter(Boolean);
}

/** The path of every field, with a list's items under the list's own. */
export function fieldsOf(value: unknown, path = ''): string[] {
  if (Array.isArray(value)) return [path, ...fieldsOf(value[0], path)];
  if (typeof value !== 'object' || value === null) return [path];
  return Object.entries(value).flatMap(([key, field]) => fieldsOf(field, path ? `${path}.${key}` : key));
}
