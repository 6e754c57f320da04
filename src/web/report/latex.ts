import type { PaperCell, PaperTable } from './model.ts';

const MATHS: Record<string, string> = Object.fromEntries(
  'αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho σsigma τtau υupsilon φphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega ×times ±pm ≤leq ≥geq √surd'
    .split(' ')
    .map((word) => [word[0], `$\\${word.slice(1)}$`]),
);
const LETTERS: Record<string, string> = Object.fromEntries(
  'ßss æae ÆAE œoe ŒOE øo ØO łl ŁL ıi …ldots £pounds €texteuro'
    .split(' ')
    .map((word) => [word[0], `\\${word.slice(1)}{}`]),
);
const SPELLINGS: Record<string, string> = {
  ...MATHS,
  ...LETTERS,
  ...Object.fromEntries([...'#$%&_{}'].map((sign) => [sign, `\\${sign}`])),
  ...Object.fromEntries([...'<>|'].map((sign) => [sign, `$${sign}$`])),
  // At the start of a row, these would belong to the line break before it.
  ...Object.fromEntries([...'[*'].map((sign) => [sign, `{${sign}}`])),
  '\\': '\\textbackslash{}',
  '^': '\\textasciicircum{}',
  '~': '\\textasciitilde{}',
  '`': '{`}',
  '"': "''",
  '“': '``',
  '”': "''",
  '‘': '{`}',
  '’': "'",
  '−': '$-$',
  '–': '--',
  '—': '---',
};
/** Unicode's combining accents. */
const ACCENTS: Record<string, string> = {
  '\u0300': '`',
  '\u0301': "'",
  '\u0302': '^',
  '\u0303': '~',
  '\u0304': '=',
  '\u0306': 'u',
  '\u0307': '.',
  '\u0308': '"',
  '\u030a': 'r',
  '\u030b': 'H',
  '\u030c': 'v',
  '\u0327': 'c',
};

function spell(character: string): string {
  if (Object.hasOwn(SPELLINGS, character)) return SPELLINGS[character];
  if (/^[ -~]$/.test(character)) return character;
  const [letter, accent, ...more] = character.normalize('NFD');
  if (/^[a-z]$/i.test(letter) && ACCENTS[accent] && more.length === 0)
    return `\\${ACCENTS[accent]}{${letter}}`;
  return `{[}U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}]`;
}

/** Any text, in ASCII that plain LaTeX prints and never obeys. A character that it cannot print stands as its code point. */
export function latexText(text: string): string {
  const tidy = text
    .normalize()
    .replace(/\s+/g, ' ')
    .replace(/(?<=^|[ (])"/g, '“');
  // TeX would join two hyphens into a dash.
  return tidy.replace(/./gsu, (found, at) => (found === '-' && tidy[at + 1] === '-' ? '-{}' : spell(found)));
}

/** A verifier key is longer than a line, so it may break after its id. */
function noteText(note: string): string {
  return latexText(note).replace(/\+[0-9a-f]{8}\+/g, '$&\\allowbreak{}');
}

/** A float that needs no package. */
export function latexTable({ caption, rows, wordColumns, mostPrinted, notes }: PaperTable): string {
  const cellText = (cell: PaperCell) => latexText(typeof cell === 'string' ? cell : cell.text);
  const [heads, ...body] = rows.map((row) => `${row.map(cellText).join(' & ')} \\\\`);
  return [
    '\\begin{table}',
    '\\centering\\small',
    `\\caption{${latexText(caption)}}`,
    '\\smallskip',
    `\\begin{tabular}{${rows[0].map((_, k) => (k < wordColumns ? 'l' : 'r')).join('')}}`,
    '\\hline',
    heads,
    '\\hline',
    ...body.slice(0, mostPrinted),
    '\\hline',
    '\\end{tabular}',
    '\\par\\smallskip\\footnotesize\\raggedright',
    ...notes.map((note) => `${noteText(note)}\\par`),
    '\\end{table}',
    '',
  ].join('\n');
}
