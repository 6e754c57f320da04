import { expect, test } from 'vitest';
import { latexText } from '../../src/web/report/latex.ts';

test.each([
  ['\\input{/etc/x}', '\\textbackslash{}input\\{/etc/x\\}'],
  ['ma_5 & 10% $#', 'ma\\_5 \\& 10\\% \\$\\#'],
  ['^^5c~', '\\textasciicircum{}\\textasciicircum{}5c\\textasciitilde{}'],
  ['[1] *a', '{[}1] {*}a'],
  ['a--b\n\nc', 'a-{}-b c'],
  ['p < −1 "x"', "p $<$ $-$1 ``x''"],
  ['Müller λ=Ø', 'M\\"{u}ller $\\lambda$=\\O{}'],
  ['模😀', '{[}U+6A21]{[}U+1F600]'],
])('%j stays text in LaTeX', (text, expected) => {
  expect(latexText(text)).toBe(expected);
});
