/** Tells the bounds of a model's interval from models. A name is not enough: "Lo 30" and "Hi 30" are portfolios too. */
import type { Column } from '../table.ts';
import { BAND_NAME } from './known.ts';

const SIDES = new Map(
  Object.entries({
    lower: 'upper',
    lo: 'hi',
    lwr: 'upr',
    lb: 'ub',
    lcl: 'ucl',
    lci: 'uci',
    low: 'high',
    min: 'max',
  }).flatMap(([low, high]) => [
    [low, { sign: -1, pair: low }],
    [high, { sign: 1, pair: low }],
  ]),
);
/** Models are called so too, so a pair of these must have its model between them. */
const LOOSE_PAIRS = ['low', 'min'];
const SIDE = new RegExp(`(?<![a-z])(${[...SIDES.keys()].join('|')})(?![a-z])`);
const QUANTILE =
  /^(.+?)[-_. ]+(?:(?:ql?|p|quantile)[-_ ]?(0?\.\d+|\d\d?(?:\.\d)?)|(0\.\d+)|(\d\d?(?:\.\d)?)%)$/;
/** What stands beside a side without naming the model, as in yhat_ci_lower_95. */
const FILLER =
  /(?<![a-z])(?:ci|pi|conf|bound|limit|interval)(?![a-z])|(?<![\d.])(?:0\.)?(?:50|68|[89]\d(?:\.\d)?)%?$/g;

/** Quantiles that are estimated apart may cross now and then. */
const SHARE_IN_ORDER = 0.95;
const FEWEST_ROWS = 3;

interface Bound {
  column: Column;
  /** −1 below the model, and 1 above. */
  sign: number;
  model: string;
  /** Which bound it is, without the model: the same for the like bound of another model. */
  tag: string;
  /** The same for the two ends of one interval. */
  interval?: string;
  isLoose: boolean;
}

const spelled = (name: string) => name.replace(/([a-z])([A-Z])/g, '$1_$2').toLowerCase();
const bare = (name: string) => name.replace(/[^\p{L}\p{N}]/gu, '');

function boundOf(column: Column): Bound | undefined {
  const name = spelled(column.name);
  const side = SIDE.exec(name);
  const { sign, pair } = SIDES.get(side?.[1] ?? '') ?? {};
  if (side && sign && pair) {
    const [before, after] = [name.slice(0, side.index), name.slice(side.index + side[1].length)];
    return {
      column,
      sign,
      model: bare(
        before.replace(/(?<![a-z])(?:ci|pi|conf)[-_. ]?\d*[-_. ]*$/, '') + after.replace(FILLER, ''),
      ),
      tag: side[1] + after,
      interval: `${before}|${pair}|${after}`,
      isLoose: LOOSE_PAIRS.includes(pair),
    };
  }
  const [, model, ...levels] = QUANTILE.exec(name) ?? [];
  const level = Number(levels.find(Boolean));
  const share = level < 1 ? level : level / 100;
  if (model === undefined || share === 0.5) return undefined;
  return { column, sign: Math.sign(share - 0.5), model: bare(model), tag: String(share), isLoose: true };
}

/** Whether one column lies below another, where both have values. Positions may do so by their rules. */
function liesBelow({ values: low }: Column, { values: high }: Column): boolean {
  let [rows, below, above, arePositions] = [0, 0, 0, true];
  for (let row = 0; row < low.length; row++) {
    if (Number.isNaN(low[row] - high[row])) continue;
    rows++;
    if (low[row] < high[row]) below++;
    if (low[row] > high[row]) above++;
    arePositions &&= [low[row], high[row]].every((x) => x === 0 || Math.abs(x) === 1);
  }
  return rows >= FEWEST_ROWS && !arePositions && 2 * below > rows && above <= (1 - SHARE_IN_ORDER) * rows;
}

/** The columns that bound an interval. If the benchmark is itself a bound, the like bounds of other models are its rivals. */
export function findIntervals(columns: readonly Column[], isFree: (column: Column) => boolean): Column[] {
  const bounds = columns.flatMap((column) => boundOf(column) ?? []);
  if (bounds.length === 0) return [];
  const models = new Map(columns.map((column) => [bare(spelled(column.name)), column]));
  const ends = new Map(bounds.map((bound) => [`${bound.sign} ${bound.interval}`, bound]));
  const rivals = new Set(bounds.filter(({ column }) => !isFree(column)).map(({ tag }) => tag));
  const isBeyond = ({ column, sign }: Bound, other?: Column) =>
    other !== undefined && (sign < 0 ? liesBelow(column, other) : liesBelow(other, column));
  const signsOf = new Map<string, Set<number>>();
  for (const bound of bounds)
    if (isBeyond(bound, models.get(bound.model)))
      signsOf.set(bound.model, (signsOf.get(bound.model) ?? new Set()).add(bound.sign));
  const isBound = (bound: Bound): boolean => {
    if (BAND_NAME.exec(bound.column.name)?.[1]) return true;
    if (isBeyond(bound, models.get(bound.model)) && (!bound.isLoose || signsOf.get(bound.model)?.size === 2))
      return true;
    return !bound.isLoose && isBeyond(bound, ends.get(`${-bound.sign} ${bound.interval}`)?.column);
  };
  return bounds.filter((bound) => !rivals.has(bound.tag) && isBound(bound)).map(({ column }) => column);
}
