import { parseHTML } from 'linkedom';
import { expect, test } from 'vitest';
import { Finalists } from '../../src/web/search/parts/finalists.tsx';

const percent = (scale) => ({ name: 'percent-of-loss', scale }) as const;
const UNITS = { search: percent(10), held: percent(20) };
const finalist = (name, searchAdvantage, advantage, adjustedPValue = 0.5) => ({
  ...{ name, team: '', entry: 1 },
  ...{ searchAdvantage, advantage, adjustedPValue },
});
const htmlOf = (props) => String(Finalists({ units: UNITS, ...props }));
const render = (props) => parseHTML(`<html><body>${htmlOf(props)}</body></html>`).document;
const textsOf = (document, selector) =>
  [...document.querySelectorAll(selector)].map((each) => each.textContent);
const PAIR = [finalist('b', 0.2, 0.2, 0.01), finalist('a', 0.4, -0.1)];

test('each part is scaled by its own unit, in the table and in the figure', () => {
  const document = render({ finalists: PAIR });
  expect(textsOf(document, 'td')).toEqual(['b', '2%', '4%', '0.010', 'a', '4%', '−2%', '0.500']);
  const zero = Number(document.querySelector('.wide [data-mark="rule"] line').getAttribute('x1'));
  const dots = [...document.querySelectorAll('.wide circle')].map(
    (dot) => Number(dot.getAttribute('cx')) - zero,
  );
  expect(dots.map((x) => (4 * x) / dots[0])).toEqual([4, 2, -2, 4].map((x) => expect.closeTo(x, 1)));
  expect(textsOf(document, '.wide [data-mark="text"] text')).toEqual(['a', 'b']);
  expect(textsOf(document, 'figcaption')[0]).toMatch(/1 of 2 finalists did worse .* and 1 did better/);
  expect(document.querySelector('a, style, [style]')).toBeNull();
});

test('units of different kinds never share an axis', () => {
  const document = render({ finalists: PAIR, units: { ...UNITS, held: { name: 'per-period', scale: 1 } } });
  expect(textsOf(document, 'td').slice(4, 7)).toEqual(['a', '0.400', '−0.100']);
  expect(textsOf(document, '.wide')[0]).toContain('a period');
});

test.each(['</text><script>x</script>', 'ma(0.12345,2) $& &amp;', '{0 in 5}'])(
  'the name %s stays as it is',
  (name) => {
    const document = render({ finalists: [finalist(name, 0, 0, null)] });
    expect(textsOf(document, '[data-mark="text"] text')).toEqual([name, name]);
    expect(document.querySelector('script')).toBeNull();
  },
);

test('a thousand finalists stay small, and the winner is on the first page', () => {
  const finalists = Array.from({ length: 1000 }, (_, k) =>
    finalist(`${k} `.padEnd(200, 'x'), Math.sin(k), Math.cos(7 * k), k === 900 ? 0.01 : 1),
  );
  const props = { finalists, paging: { at: { offset: 0, limit: 25 }, href: (offset) => `?at=${offset}` } };
  expect(htmlOf(props).length).toBeLessThan(80_000);
  const document = render(props);
  expect(textsOf(document, 'tbody tr')).toHaveLength(25);
  expect(textsOf(document, 'td')[0]).toMatch(/^900 /);
  expect(document.querySelector('[rel="next"]').getAttribute('href')).toBe('?at=25');
});

test('the axis labels its ticks exactly', () => {
  const document = render({ finalists: [finalist('a', 0.0087, -0.00545)] });
  const ticks = textsOf(document, '.wide [data-mark="x-axis tick label"] text');
  expect(ticks.slice(0, 3)).toEqual(['−0.12', '−0.1', '−0.08']);
});
