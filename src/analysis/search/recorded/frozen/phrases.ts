// This folder holds what formats 1 and 2 store of a test besides its arithmetic, as release 0.2.0 wrote it.
// Their verifiers compare it word for word, so nothing here may change, not even to mend a mistake.

export const inQuotes = (name = ''): string => JSON.stringify(name);

export const rounded = (x: number, digits: number): number => Number(x.toPrecision(digits));

export const percent = (share: number): string => `${rounded(100 * share, 6)}%`;

export const pPhrase = (p: number): string => (p < 0.001 ? 'p < 0.001' : `p = ${p.toFixed(3)}`);

export const plural = (n: number): string => (n === 1 ? '' : 's');
