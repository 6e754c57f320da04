import type { InputError } from '../../errors.ts';
import { remedy } from '../../notices.ts';
import { quote } from '../../wording.ts';
import type { Decimal } from '../options.ts';
import { tableError } from '../remedies.ts';
import type { Sheet } from '../stages.ts';
import { parseNumeral } from './numerals.ts';

/** The cells that hold one mark: those where it can only be decimal, and those like 1,234 where it need not. */
interface Evidence {
  certain: number;
  doubtful: number;
  example?: string;
}

const ENOUGH_CERTAIN_CELLS = 200;
const DOUBTFUL_CELLS_PER_CERTAIN = 4;

/** The file's decimal mark, from the cells that can be read only one way. */
export function decideDecimal(sheet: Sheet, columns: readonly number[]): Decimal {
  const { point, comma } = gatherEvidence(sheet, columns);
  const decimal = comma.certain > point.certain ? 'comma' : 'point';
  const [chosen, other] = decimal === 'point' ? [point, comma] : [comma, point];
  // The other mark is about to be taken for a thousands separator, which one mistyped cell must not bring about.
  if (other.doubtful > DOUBTFUL_CELLS_PER_CERTAIN * chosen.certain) throw inDoubt(other);
  // Semicolons are what spreadsheets write where the comma is decimal, so there 1.234 may well be 1234.
  if (chosen.certain === 0 && chosen.doubtful > 0 && sheet.facts.delimiter === 'semicolon')
    throw inDoubt(chosen);
  return decimal;
}

function gatherEvidence(sheet: Sheet, columns: readonly number[]): Record<Decimal, Evidence> {
  const point: Evidence = { certain: 0, doubtful: 0 };
  const comma: Evidence = { certain: 0, doubtful: 0 };
  sheet.scan(({ cells, at }) => {
    for (const column of columns) {
      const cell = cells[column];
      if (typeof cell !== 'string' || !/[.,]/.test(cell)) continue;
      const [byPoint, byComma] = [parseNumeral(cell, 'point'), parseNumeral(cell, 'comma')];
      if (byPoint && byComma) {
        const evidence = cell.includes('.') ? point : comma;
        evidence.doubtful++;
        evidence.example ??= `${quote(cell)} at ${sheet.unit} ${at}, column ${quote(sheet.names[column])}`;
      } else if (byPoint) point.certain++;
      else if (byComma) comma.certain++;
      if (point.certain + comma.certain >= ENOUGH_CERTAIN_CELLS) return 'stop';
    }
    return undefined;
  });
  return { point, comma };
}

function inDoubt({ example }: Evidence): InputError {
  return tableError(
    'ambiguous-decimal',
    `The mark in ${example} could be decimal or separate thousands.`,
    remedy('decimal', 'reads 1,234.5', 'point'),
    remedy('decimal', 'reads 1.234,5', 'comma'),
  );
}
