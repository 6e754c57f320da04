import type { Verdict } from '../../api/verdict.ts';
import { Notices } from './blocks.tsx';
import type { Html } from './layout.tsx';

export function VerdictBlock({ verdict: { text, caveats } }: { verdict: Verdict }): Html {
  return (
    <>
      <p class="verdict">{text.replaceAll(' = ', '\u00a0=\u00a0')}</p>
      <Notices texts={caveats} />
    </>
  );
}
