// How numbers and users' text stand in messages, on pages and on the command line.

/** As `toLocaleString` writes it, whose first call loads locale data and would slow every command. */
function withCommas(n: number): string {
  return Number.isSafeInteger(n) && !Object.is(n, -0)
    ? String(n).replace(/\B(?=(\d{3})+$)/g, ',')
    : n.toLocaleString('en-US');
}

export function count(n: number, noun?: string): string {
  const plural = noun?.replace(/(?<![aeiou])y$/, 'ie');
  return withCommas(n) + (noun ? ` ${n === 1 ? noun : `${plural}s`}` : '');
}

export function capitalized(text: string): string {
  return text[0].toUpperCase() + text.slice(1);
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

/** A p-value as it stands in a sentence. */
export function pText(p: number | null): string {
  const text = probability(p);
  return text.startsWith('<') ? `p ${text}` : `p = ${text}`;
}

/** A p-value's Monte Carlo error. One of exactly 0 has not underflowed, as a p-value of 0 has. */
export function errorOfP(error: number | null): string {
  return error === 0 ? '0' : probability(error);
}

/** A share that was set rather than estimated, such as a significance level. */
export function percentText(share: number): string {
  return `${Number((100 * share).toPrecision(6))}%`;
}

/** A share that was estimated, as a percentage. */
export function shareText(share: number): string {
  return `${quantity(100 * share)}%`;
}

/** Names in full, each in quotes. */
export function quoted(names: string | readonly string[]): string {
  return [names]
    .flat()
    .map((name) => JSON.stringify(name))
    .join(', ');
}

const LONGEST_QUOTE = 60;

/** A user's text inside a message: quoted, on one line, and short. */
export function quote(text: string | number): string {
  const whole = String(text);
  return JSON.stringify(whole.length > LONGEST_QUOTE ? `${whole.slice(0, LONGEST_QUOTE)}…` : whole);
}

export function quoteSome(texts: readonly string[], most = 20): string {
  const shown = texts.slice(0, most).map(quote).join(', ');
  return texts.length > most ? `${shown} and ${texts.length - most} more` : shown;
}

/** Users' text cut to fit. It keeps both ends, since the values of a grid often differ only in the last letters. */
export function shortened(text: string, letters: number): string {
  const points = [...text];
  if (points.length <= letters) return text;
  const tail = Math.floor(letters / 3);
  return `${points.slice(0, letters - tail - 1).join('')}…${points.slice(-tail).join('')}`;
}

/** A caveat begins with its name and a colon. */
export function caveatLabel(caveat: string): string {
  return caveat.slice(0, caveat.indexOf(':'));
}
