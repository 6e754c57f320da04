/** One measured figure beside its target. */
export interface Figure {
  what: string;
  measured: number;
  unit: string;
  atMost?: number;
  atLeast?: number;
}

export function report({ what, measured, unit, atMost, atLeast }: Figure): void {
  const target = atMost !== undefined ? `≤ ${atMost}` : atLeast !== undefined ? `≥ ${atLeast}` : '';
  const met = measured <= (atMost ?? Infinity) && measured >= (atLeast ?? -Infinity);
  const figure = `${Number(measured.toPrecision(3))} ${unit}`;
  console.log(
    `${what.padEnd(66)} ${figure.padStart(12)}  ${target.padEnd(8)} ${target && (met ? 'met' : 'MISSED')}`.trimEnd(),
  );
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function percentile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];
}

/** How long some work takes, in milliseconds. */
export async function timedOnce(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The median time of several runs, in milliseconds, after one to warm up. */
export async function timed(runs: number, work: () => unknown): Promise<number> {
  const times: number[] = [];
  for (let run = 0; run <= runs; run++) times.push(await timedOnce(work));
  return median(times.slice(1));
}
