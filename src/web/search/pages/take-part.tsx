import { describeHoldoutSettings, describePanel } from '../../../analysis/search/describe-settings.ts';
import { has } from '../../../ledger/formats.ts';
import { neededColumns } from '../../../ledger/search/panel.ts';
import { readKey } from '../../../service/log/proofs.ts';
import type { OpenSearch } from '../../../service/search/project.ts';
import { projectDataOf, type ReadSearch } from '../../../service/search/project.ts';
import { INPUT_TRAITS } from '../../../stats/snooping/study/inputs.ts';
import { MEASURES } from '../../../stats/snooping/study/measures.ts';
import { count, quoteSome } from '../../../wording.ts';
import { projectHref } from '../../links.ts';
import { Facts } from '../../parts/blocks.tsx';
import type { Html } from '../../parts/layout.tsx';
import { page, siteOrigin, type Visit } from '../../visit.tsx';
import { ProjectHeader } from '../parts/project.tsx';
import { Snippet, Snippets } from '../parts/snippets.tsx';
import type { Place } from '../snippets/client.ts';

type Props = { project: OpenSearch };

function WhatToSend({ project, periods }: Props & { periods?: readonly string[] }): Html {
  const { slug, definition, visibility } = project;
  const { panel } = definition;
  const span = periods
    ? `${periods[0]} to ${periods.at(-1)}, matched by label`
    : 'matched by order, oldest first';
  const holdout = describeHoldoutSettings(definition, periods);
  return (
    <>
      <h2>What to send</h2>
      <Facts
        rows={[
          ['Columns', `Each holds ${INPUT_TRAITS[panel?.input ?? definition.input].holds}`],
          ['Also', panel && `The project's own ${quoteSome(neededColumns(panel), 30)}`],
          [
            'Rows',
            `${panel ? 'One for each series in each of ' : ''}${count(definition.n, 'period')}, ${span}`,
          ],
          ['Reduced to', describePanel(definition)],
          ['Holdout', holdout && `${holdout}. Send them with the rest: they stay shut until then`],
          ['Measures', definition.measures.map((measure) => MEASURES[measure].label).join(', ')],
        ]}
      />
      <p>
        {panel ? (
          "Ask the project's owner for its panel, which the ledger does not keep. Add"
        ) : (
          <>
            Fill in <a href={projectHref(slug, '/template.csv')}>the template</a>, with
          </>
        )}{' '}
        one column for each model, and save it as <code>models.csv</code>.
        {panel &&
          " It is reduced as the project's was, with no options needed. The Python client cannot do that."}{' '}
        Send every model that you tried, the poor ones too. They can never be removed, and{' '}
        {visibility === 'public' ? 'anyone' : 'every member'} can read them.
        {definition.allowSealed &&
          ' The clients can also send a sealed summary, which keeps the series private until you reveal them.'}
      </p>
    </>
  );
}

function Data({ project: { slug, definition, state } }: Props): Html {
  const { data, input, holdout } = definition;
  const { noun, target } = INPUT_TRAITS[input];
  const columns = [
    data.periods ? 'period' : "period's number",
    `benchmark's ${noun}${definition.panel ? ', as reduced from the panel' : ''}`,
    data.target && (target === 'returns' ? "target (the asset's simple returns)" : 'target'),
    data.riskFree && 'risk-free rate',
  ].flatMap((name) => (name ? `the ${name}` : []));
  return (
    <>
      <h2>The data</h2>
      <p>
        <a href={projectHref(slug, '/data.csv')}>data.csv</a> has{' '}
        {new Intl.ListFormat('en-GB').format(columns)}.
        {holdout &&
          (state.closed
            ? ` It includes the holdout, the last ${count(holdout, 'period')}.`
            : ` The last ${count(holdout, 'row')} have no values until the closing, so your models need their own inputs for those periods.`)}
      </p>
    </>
  );
}

function Access({ project: { slug, role, caller, projectEntry, contact } }: Props): Html {
  return (
    <>
      <h2>A token and a role</h2>
      {role === 'contributor' || role === 'owner' ? (
        <p>
          Your team, {caller?.team}, may contribute with the token that you signed in with: from code, or by{' '}
          <a href={projectHref(slug, '/contribute')}>uploading a file</a>.
        </p>
      ) : (
        <ol>
          <li>
            {caller?.team ? (
              `You are signed in as ${caller.team}, with a token that may only read this project.`
            ) : (
              <>
                Ask whoever runs this ledger for a team and its token. With it you can also{' '}
                <a href="/sign-in">sign in</a>, and upload files without code.
              </>
            )}
          </li>
          <li>
            Ask an owner to make your team a contributor, on the project's Members page or with{' '}
            <code>reality-ledger member set {slug} TEAM contributor</code>. The project was begun by{' '}
            {projectEntry.team}.{contact && ` Contact: ${contact}`}
          </li>
        </ol>
      )}
    </>
  );
}

/** What a newcomer needs in order to contribute, or, once the project is closed, to check it. */
export async function takePartPage(c: Visit, project: ReadSearch): Promise<Response> {
  const { slug, definition, visibility, state } = project;
  const { periods } = await projectDataOf(project);
  const place: Place = {
    origin: siteOrigin(c),
    slug,
    isPrivate: visibility === 'private',
    key: readKey(project),
  };
  const setUp = (
    <>
      <p>
        <code>REPOSITORY_URL</code> stands for the git address of reality-ledger, which whoever runs this
        ledger can give you.
      </p>
      {(place.isPrivate || !state.closed) && (
        <Snippet
          id="token"
          heading="Set your token, in the shell that runs the code"
          code="export LEDGER_TOKEN=YOUR_TOKEN"
        />
      )}
    </>
  );
  return page(
    c,
    `Take part in ${definition.title}`,
    <>
      <ProjectHeader project={project} current="/take-part" />
      {state.closed ? (
        <>
          <p class="notice">
            This project is closed, and takes no more models. You can still use its data and verify its
            result.
          </p>
          <Data project={project} />
          <h2>From code</h2>
          <p>
            Verifying replays <a href={projectHref(slug, '/log')}>the log</a> on your machine. That checks the
            arithmetic, and cannot show that the series are true. The key below is this server's word: compare
            it with one that you have from elsewhere.
          </p>
          {setUp}
          <Snippets place={place} steps={['data', 'verify']} />
        </>
      ) : (
        <>
          <WhatToSend project={project} periods={periods} />
          <Data project={project} />
          <Access project={project} />
          <h2>From code</h2>
          <p>
            Checking warns of likely mistakes, and shows no score. Running a submission again adds nothing.
          </p>
          {setUp}
          <Snippets
            place={place}
            steps={['data', 'check', 'submit']}
            keepsSearch={has(definition, 'search')}
            ofPanel={Boolean(definition.panel)}
          />
        </>
      )}
    </>,
  );
}
