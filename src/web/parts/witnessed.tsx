import { WITNESS_LIMITS, type Witnesses } from '../../api/witnesses.ts';
import type { OpenProject } from '../../service/auth/open-project.ts';
import { listWitnesses } from '../../service/use-cases/read-witnesses.ts';
import { quoteSome } from '../../wording.ts';
import { projectHref } from '../links.ts';
import type { Html } from './layout.tsx';

export function allWitnesses(project: OpenProject): Promise<Witnesses> {
  return listWitnesses(project, { offset: 0, limit: WITNESS_LIMITS.listed });
}

export function witnessedText({ items, witnessed }: Witnesses): string {
  if (!witnessed) return "No witness is listed, so the times in this log rest on the server's word.";
  const names = quoteSome(
    items.map(({ name }) => name),
    4,
  );
  return `${witnessed.text} The project's owner chose ${names}, and a witness counts only if you trust whoever runs it.`;
}

/** The present state's, for a project's main page. */
export async function witnessedSection(project: OpenProject): Promise<Html> {
  return (
    <>
      <h2>Witnesses</h2>
      <p class="prose">
        {witnessedText(await allWitnesses(project))}{' '}
        <a href={projectHref(project.slug, '/witnesses')}>More on witnesses</a>
      </p>
    </>
  );
}
