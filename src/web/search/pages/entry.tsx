import { headlineOf } from '../../../analysis/search/state.ts';
import { withdrawalRequestSchema } from '../../../api/search/contributions.ts';
import type { Headline } from '../../../api/search/state.ts';
import { statusOf } from '../../../ledger/search/contribution-history.ts';
import type { Entry } from '../../../ledger/search/entries.ts';
import { parseEntry } from '../../../ledger/stored.ts';
import { blobSource, stateAt } from '../../../service/log/entries.ts';
import { readReceipt } from '../../../service/log/proofs.ts';
import { verdictAt } from '../../../service/search/models/states.ts';
import { findHistory, type ReadSearch } from '../../../service/search/project.ts';
import { withdraw } from '../../../service/search/use-cases/withdraw.ts';
import { count, pText } from '../../../wording.ts';
import { entryQuerySchema } from '../../downloads.ts';
import { moment, projectHref } from '../../links.ts';
import { Facts } from '../../parts/blocks.tsx';
import { Citation, Proof } from '../../parts/project.tsx';
import { EntryNeighbours } from '../../parts/trail.tsx';
import { smallForm } from '../../posts.ts';
import { page, queryOf, siteOrigin, type Visit } from '../../visit.tsx';
import { ProjectHeader, searchOf } from '../parts/project.tsx';
import { describeEntry, describeRecordedTest, otherViewsText, remarkOf } from '../words.ts';

function headlineWords(headline: Headline): string {
  const { pValue, models } = headline;
  return (
    (pValue === null ? 'No p-value' : `${pText(pValue)} over ${count(models, 'model')}`) +
    otherViewsText(headline)
  );
}

export async function entryPage(c: Visit, project: ReadSearch): Promise<Response> {
  const { slug, definition } = project;
  const { index, measure } = queryOf(c, entryQuerySchema);
  // Proved against the checkpoint of its own day, so that the proof on this page never changes.
  const receipt = await readReceipt(project, index, index + 1);
  const entry = parseEntry<Entry>(receipt.entry);
  const history = await findHistory(project.ledger.db, slug, index);
  const before = index > 0 ? headlineOf(definition, await stateAt(project, index), measure) : undefined;
  const after = headlineOf(definition, entry.state, measure);
  const verdict = await verdictAt(project, { measure, size: index + 1 });
  const result = entry.type === 'test' ? await describeRecordedTest(entry, blobSource(project)) : undefined;
  const here = projectHref(slug, `/log/${index}`);
  const link = (other: number) => <a href={projectHref(slug, `/log/${other}`, { measure })}>entry {other}</a>;
  const mayWithdraw = history && !history.withdrawal && project.role === 'owner' && !project.state.closed;

  return page(
    c,
    `Entry ${index} of ${definition.title}`,
    <>
      <ProjectHeader project={project} />
      <h2>
        Entry {index}: {describeEntry(entry)}
      </h2>
      <Facts
        rows={[
          ['Team', entry.team],
          ['Time, by the server', moment(entry.time)],
          ['Status now', history && statusOf(history)],
          ['Revealed by', history?.reveal && link(history.reveal.index)],
          [
            'Withdrawn by',
            history?.withdrawal && (
              <>
                {link(history.withdrawal.index)}: {history.withdrawal.reason}
              </>
            ),
          ],
          ['Concerns', 'contribution' in entry ? link(entry.contribution) : undefined],
          ['Search', history?.contribution.search],
          ['Source', history?.contribution.imported?.name],
          [entry.type === 'contribution' ? 'Note' : 'Reason', remarkOf(entry)],
          ['Result, not adjusted for the search', result],
          ['Verdict after it', [verdict.text, ...verdict.caveats].join('\n')],
          ['Before', before && headlineWords(before)],
          [
            `After, by ${after.measure}${definition.holdout ? ', in the search' : definition.headlineTest === 'spa' ? ', with the Reality Check' : ''}`,
            <>
              {headlineWords(after)} (
              <a href={projectHref(slug, `/states/${index + 1}`, { measure })}>that state</a>)
            </>,
          ],
        ]}
      />
      <EntryNeighbours project={project} index={index} link={link} />
      {mayWithdraw && (
        <form method="post" action={`${here}/withdrawal`}>
          <h2>Withdraw</h2>
          <p>
            Its models stop counting, for good. They stay in the log, and the p-value that includes them is
            shown beside the headline from then on.
          </p>
          <div class="inline">
            <input
              type="text"
              name="reason"
              required
              aria-label="Reason"
              placeholder="The reason, which is published"
            />
            <button type="submit">Withdraw</button>
          </div>
        </form>
      )}
      <Proof receipt={receipt} href={here}>
        {result && <p class="small muted">Its stored result is checked only by verifying the export.</p>}
      </Proof>
      <Citation
        project={project}
        measure={after.measure}
        what={`entry ${index}`}
        address={siteOrigin(c) + here}
        checkpoint={receipt.checkpoint}
        verdict={verdict}
      />
    </>,
  );
}

export async function withdrawalPost(c: Visit): Promise<Response> {
  const project = await searchOf(c, 'owner');
  const { index } = queryOf(c, entryQuerySchema);
  const written = await withdraw(project, { index, ...(await smallForm(c, withdrawalRequestSchema)) });
  return c.redirect(projectHref(project.slug, `/log/${written.index}`), 303);
}
