/** As `toLocaleString` writes it, whose first call loads locale data and would slow every command. */
function withCommas(n: number): string {
  return Number.isSafeInteger(n) && !Object.is(n, -0)
    ? String(n).replace(/\B(?=(\d{3})+$)/g, ',')
    : n.toLocaleString('en-US');
}

export function count(n: number, noun?: string): string {
  const plural = noun?.replace(/y$/, 'ie');
  return withCommas(n) + (noun ? ` ${n === 1 ? noun : `${plural}s`}` : '');
}

/** Rounds the decimal that a reader would see: 1.005 gives 1.01, where `toPrecision` alone gives 1.00. */
function threeDigits(x: number): string {
  const [mantissa, exponent] = Math.abs(x).toExponential().split('e');
  const firstFour = Number(mantissa.replace('.', '').padEnd(4, '0').slice(0, 4));
  return (Math.sign(x) * Number(`${Math.round(firstFour / 10)}e${Number(exponent) - 2}`)).toPrecision(3);
}

/** Any figure but a count or a p-value: three significant digits, or a whole number. */
export function quantity(x: number | null): string {
  if (x === null) return '–';
  const size = Math.abs(x);
  if (x !== 0 && (size < 1e-6 || size >= 1e9)) return x.toExponential(2).replaceAll('-', '−');
  const isWhole = Number.isInteger(x) || size >= 100;
  return (isWhole ? count(Math.round(x) || 0) : threeDigits(x)).replace('-', '−');
}

/** Three decimals, or as many more as keep it from reading as 0, or as exactly 0.05 when it is not. */
export function probability(p: number | null | undefined): string {
  if (p === null || p === undefined) return '–';
  if (p < 0.00095) return p < 1e-5 ? '< 0.00001' : p.toFixed(5);
  return p.toFixed(p !== 0.05 && p.toFixed(3) === '0.050' ? 5 : 3);
}
