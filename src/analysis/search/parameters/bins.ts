export interface Bins {
  /** Ascending. A bin holds its lower edge, and the last its upper one too. */
  edges: number[];
  isLog: boolean;
}

/** The least of 1, 2 or 5 times a power of ten that is at least `size`. */
export function roundStep(size: number): number {
  const power = Math.floor(Math.log10(size));
  return [1, 2, 5, 10].map((digit) => Number(`${digit}e${power}`)).find((step) => step >= size) ?? size;
}

/** Round numbers, evenly spaced, that enclose a range in about `steps` steps or fewer. */
export function roundEdges(low: number, high: number, steps: number): number[] {
  const step = roundStep(high / steps - low / steps);
  const first = Math.floor(low / step);
  const inner = Array.from({ length: steps + 3 }, (_, k) => Number(((first + k - 1) * step).toPrecision(15)));
  return enclosing(inner, low, high);
}

/** Where doubles run out, at either extreme of size, the range's own ends stand in for round ones. */
function enclosing(candidates: number[], low: number, high: number): number[] {
  const edges = [...new Set(candidates)].filter(Number.isFinite);
  return [
    edges.findLast((edge) => edge <= low) ?? low,
    ...edges.filter((edge) => edge > low && edge < high),
    edges.find((edge) => edge >= high) ?? high,
  ];
}

function logEdges(low: number, high: number, steps: number): number[] {
  const [from, to] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
  const decades = Math.log10(high) - Math.log10(low);
  const digits = [
    [1, 1.5, 2, 3, 5, 7],
    [1, 2, 5],
    [1, 3],
  ].find((each) => each.length * decades <= steps) ?? [1];
  const stride = Math.ceil(decades / steps);
  const powers = Array.from({ length: Math.ceil((to - from) / stride) + 1 }, (_, k) => from + k * stride);
  return enclosing(
    powers.flatMap((power) => digits.map((digit) => Number(`${digit}e${power}`))).filter(Boolean),
    low,
    high,
  );
}

/** Bins for ascending, distinct numbers: logarithmic if the middle one lies nearer the middle of that scale. */
export function binsFor(numbers: readonly number[], steps: number): Bins {
  const [low, middle, high] = [numbers[0], numbers[numbers.length >> 1], numbers[numbers.length - 1]];
  const offCentre = (scale: (x: number) => number) =>
    Math.abs((scale(middle) - scale(low)) / (scale(high) - scale(low)) - 0.5);
  const isLog = low > 0 && high / low >= 20 && offCentre(Math.log) < offCentre(Number);
  return { edges: (isLog ? logEdges : roundEdges)(low, high, steps), isLog };
}

/** The number of a value's bin, plus how far through it the value lies. */
export function placeAmong({ edges, isLog }: Bins, value: number): number {
  let bin = 0;
  while (bin < edges.length - 2 && value >= edges[bin + 1]) bin++;
  const scale = isLog ? Math.log : Number;
  const part = (scale(value) - scale(edges[bin])) / (scale(edges[bin + 1]) - scale(edges[bin]));
  return bin + Math.min(part || 0, 0.999);
}
