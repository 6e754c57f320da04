import { closingEffect, teamsAtClosing } from '../../../analysis/search/closing.ts';
import type { ClosingPreview } from '../../../api/search/closing.ts';
import { Facts } from '../../parts/blocks.tsx';
import type { Html } from '../../parts/layout.tsx';

export function ClosingEffect({ preview }: { preview: ClosingPreview }): Html {
  const teams = teamsAtClosing(preview);
  return (
    <>
      <p>{closingEffect(preview)}</p>
      {teams.length > 0 && <Facts rows={teams.map(({ team, facts }) => [team, facts.join('\n')])} />}
    </>
  );
}
