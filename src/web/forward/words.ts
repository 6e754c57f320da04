import { MEASURE_WORDS } from '../../analysis/forward/verdict.ts';
import type { RoundRow } from '../../api/forward/details.ts';
import type { ForwardState } from '../../api/forward/state.ts';
import type { Definition } from '../../ledger/forward/definition.ts';
import type { Entry } from '../../ledger/forward/entries.ts';
import type { Values } from '../../ledger/forward/values.ts';
import { count, probability, pText, quantity } from '../../wording.ts';

export const STATUS_WORDS: Record<RoundRow['status'], string> = {
  open: 'Open',
  due: 'Awaits its outcome',
  scored: 'Scored',
};

/** Once a test is closed, no round is open or awaits anything. */
export function statusText(status: RoundRow['status'], closed: boolean): string {
  return closed && status !== 'scored' ? 'Never scored' : STATUS_WORDS[status];
}

/** A deadline on the clock of its own zone, such as "2027-01-04 16:00 UTC−05:00". */
export function deadlineText(deadline: string): string {
  const [, day, time, zone] = /^(.+)T([\d:.]+)(.+)$/.exec(deadline) ?? [];
  const offset = /^(Z|[+-]00:00)$/.test(zone) ? '' : zone.replace('-', '−');
  return `${day} ${time.replace(/^(\d\d:\d\d):00(\.0+)?$/, '$1')} UTC${offset}`;
}

/** The first few of a list, and how many more it has. */
export function someOf(texts: readonly string[], most: number): string {
  const more = texts.length - most;
  return texts.slice(0, most).join(', ') + (more > 0 ? ` and ${count(more)} more` : '');
}

/** What a team sent, to six digits. The export has every digit. */
export function valueText(value: Values[number] | undefined): string {
  if (Array.isArray(value)) return value.map(valueText).join(' / ');
  return typeof value === 'number' ? String(Number(value.toPrecision(6))).replace('-', '−') : '–';
}

const CELLS_IN_BRIEF = 5;

/** Values for a cell of a table: all of them if they are few, and otherwise only how many. */
export function briefValues(values: Values): string {
  const cells = values.flat().length;
  return cells > CELLS_IN_BRIEF ? count(cells, 'value') : values.map(valueText).join(', ');
}

/** How advantages are shown: what they are multiplied by, and the unit that they are then in. */
export function unitOf({ measure, scale }: Definition): { factor: number; sign: string; words: string } {
  if (measure === 'mean') return { factor: 100, sign: '%', words: 'log return, %' };
  const isScaled = scale?.some((each) => each !== 1);
  return {
    factor: 1,
    sign: '',
    words: `${isScaled ? 'scaled ' : ''}${MEASURE_WORDS[measure].replace('mean ', '')}`,
  };
}

export function advantageText(definition: Definition, advantage: number | null): string {
  const { factor, sign } = unitOf(definition);
  return advantage === null ? '–' : quantity(factor * advantage) + sign;
}

/** Stands after a p-value once outcomes have been corrected. */
export function firstPostedText({ asFirstPosted }: Pick<ForwardState, 'asFirstPosted'>): string {
  return asFirstPosted?.pValue == null ? '' : `; as first posted, ${probability(asFirstPosted.pValue)}`;
}

export function resultText(result: Pick<ForwardState, 'pValue' | 'asFirstPosted'>): string {
  return result.pValue === null ? 'No p-value' : pText(result.pValue) + firstPostedText(result);
}

export function describeEntry(entry: Entry): string {
  switch (entry.type) {
    case 'project':
      return 'Forward test created';
    case 'schedule': {
      const added = count(entry.state.scheduled - entry.first, 'round');
      return entry.replace ? `Open rounds replaced by ${added}` : `${added} scheduled`;
    }
    case 'entrant':
      return `${entry.name} entered`;
    case 'prediction': {
      const { predictions } = entry;
      const sent = predictions.reduce((sum, { entrants }) => sum + entrants.length, 0);
      return `${count(sent, 'prediction')} for ${predictions.length > 1 ? count(predictions.length, 'round') : predictions[0].period}`;
    }
    case 'outcome':
      return `${count(entry.rounds.length, 'outcome')} posted`;
    case 'correction':
      return `${count(entry.rounds.length, 'outcome')} corrected`;
    case 'closing':
      return 'Forward test closed';
  }
}

/** What the team wrote with an entry. */
export function remarkOf(entry: Entry): string | undefined {
  return 'reason' in entry ? entry.reason : 'note' in entry ? entry.note : undefined;
}
