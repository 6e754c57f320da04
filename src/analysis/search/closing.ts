import type { ClosingPreview, TeamAtClosing } from '../../api/search/closing.ts';
import type { BlobSource } from '../../ledger/blob.ts';
import { type ContributionHistory, disclosureOf } from '../../ledger/search/contribution-history.ts';
import type { Definition } from '../../ledger/search/definition.ts';
import { countModels } from '../../ledger/search/entries.ts';
import { chooseFinalists } from '../../ledger/search/holdout/finalists.ts';
import { type Found, type Notice, notice, warned } from '../../notices.ts';
import { count, quoted } from '../../wording.ts';

// What a closing would do now, for the owner who is about to make it.

const ENTRIES_NAMED = 10;

/** Such as "40 models in entries 2, 5". */
function sealedText(sealed: TeamAtClosing['sealed']): string {
  const named = sealed.slice(0, ENTRIES_NAMED).map(({ entry }) => entry);
  const more = sealed.length > named.length ? ` and ${count(sealed.length - named.length)} more` : '';
  return `${count(countModels(sealed), 'model')} in ${sealed.length > 1 ? 'entries' : 'entry'} ${named.join(', ')}${more}`;
}

/** A team's work that it may still reveal, and that which came from a share file. */
function splitSealed({ sealed }: TeamAtClosing): Record<'own' | 'imported', TeamAtClosing['sealed']> {
  return {
    own: sealed.filter(({ revealable }) => revealable),
    imported: sealed.filter(({ revealable }) => !revealable),
  };
}

function stillSealed(row: TeamAtClosing): Notice | false {
  const { own, imported } = splitSealed(row);
  const sentences = [
    own.length > 0 &&
      `Team ${quoted(row.team)} has ${sealedText(own)} still sealed. That work will have no finalist, for good, unless the team reveals it before the closing.`,
    imported.length > 0 &&
      `Team ${quoted(row.team)} imported ${sealedText(imported)}. Imported evidence cannot be revealed, so it will have no finalist, for good, unless its series are submitted before the closing.`,
  ].filter(Boolean);
  return sentences.length > 0 && notice('still-sealed', sentences.join(' '));
}

function withoutHoldout(teams: readonly TeamAtClosing[]): Found {
  const mayReveal = teams.some((row) => splitSealed(row).own.length > 0);
  const later = mayReveal ? ' Sealed work counts in it already, and may still be revealed later.' : '';
  return [notice('becomes-final', `The p-value becomes final with the closing.${later}`)];
}

export async function previewOf(
  definition: Definition,
  histories: readonly ContributionHistory[],
  blob: BlobSource,
): Promise<Omit<ClosingPreview, 'size'>> {
  const counted = histories.filter(({ withdrawal }) => !withdrawal);
  const byTeam = new Map<string, TeamAtClosing>();
  for (const history of counted) {
    const { team, index: entry, models, sealed } = history.contribution;
    const row = byTeam.get(team) ?? { team, finalists: [], sealed: [] };
    if (!disclosureOf(history)) row.sealed.push({ entry, models, revealable: Boolean(sealed) });
    byTeam.set(team, row);
  }
  const { holdout = null, measures } = definition;
  for (const measure of holdout ? measures : [])
    for (const { team, name, entry } of await chooseFinalists(definition, counted, measure, blob))
      byTeam.get(team)?.finalists.push({ measure, name, entry });
  const teams = [...byTeam.values()];
  return { holdout, teams, ...warned(holdout ? teams.map(stillSealed) : withoutHoldout(teams)) };
}

export function closingEffect({ holdout, teams }: ClosingPreview): string {
  const ending = 'Closing cannot be undone, and no model can be added or withdrawn after it.';
  if (!holdout) return ending;
  const tests = teams.some(({ finalists }) => finalists.length > 0)
    ? ', and tests these finalists there, once.'
    : '. No team has a finalist, so the holdout would be spent with nothing tested.';
  return `${ending} It opens the ${count(holdout, 'held period')} to every reader${tests}`;
}

/** A team's finalists, as one phrase for each measure. */
function finalistTexts({ finalists }: TeamAtClosing): string[] {
  if (finalists.length === 0) return ['No finalist'];
  return [...new Set(finalists.map(({ measure }) => measure))].map((measure) => {
    const own = finalists.filter((finalist) => finalist.measure === measure);
    return `By ${measure}: ${own.map(({ name, entry }) => `${quoted(name)} (entry ${entry})`).join(', ')}`;
  });
}

function sealedTexts(row: TeamAtClosing): string[] {
  const { own, imported } = splitSealed(row);
  return Object.entries({ Sealed: own, Imported: imported }).flatMap(([label, sealed]) =>
    sealed.length ? [`${label}: ${sealedText(sealed)}`] : [],
  );
}

/** What the command and the page say of each team. Without a holdout, that is only what it has sealed. */
export function teamsAtClosing({ holdout, teams }: ClosingPreview): { team: string; facts: string[] }[] {
  return teams
    .map((row) => ({ team: row.team, facts: [...(holdout ? finalistTexts(row) : []), ...sealedTexts(row)] }))
    .filter(({ facts }) => facts.length > 0);
}
