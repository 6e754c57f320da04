import { z } from 'zod';
import { type Witnesses, witnessIdSchema } from '../../api/witnesses.ts';
import type { OpenProject } from '../../service/auth/open-project.ts';
import { readKey } from '../../service/log/proofs.ts';
import { addWitness, removeWitness } from '../../service/use-cases/manage-witnesses.ts';
import { KINDS } from '../kinds.ts';
import { moment, projectHref } from '../links.ts';
import { type Column, Refused, Table } from '../parts/blocks.tsx';
import type { Html } from '../parts/layout.tsx';
import { allWitnesses, witnessedText } from '../parts/witnessed.tsx';
import { orRefusal, smallForm } from '../posts.ts';
import { verifyCommand, witnessCommands } from '../snippets/witnesses.ts';
import { page, projectOf, siteOrigin, type Visit } from '../visit.tsx';

type Row = Witnesses['items'][number];

const changeSchema = z.object({ key: z.string().trim().default(''), remove: witnessIdSchema.optional() });

const COLUMNS: Column<Row>[] = [
  {
    head: 'Witness',
    class: 'wordy',
    cell: ({ name, lastSigned }) => (
      <>
        {name}
        <small>{lastSigned ? `last signed ${moment(lastSigned)}` : 'has signed nothing'}</small>
      </>
    ),
  },
  { head: 'What it saw', class: 'wordy', cell: ({ witnessed }) => witnessed.text },
];

function removal(action: string): Column<Row> {
  return {
    head: <span class="unseen">Action</span>,
    class: 'numeric',
    cell: ({ id, name }) => (
      <form method="post" action={action}>
        <button type="submit" class="plain" name="remove" value={id} aria-label={`Remove ${name}`}>
          Remove
        </button>
      </form>
    ),
  };
}

function Checking({ project, items }: { project: OpenProject; items: Row[] }): Html {
  return (
    <>
      <h2>Check it yourself</h2>
      <p class="prose">
        This page is the server's word. Download{' '}
        <a href={projectHref(project.slug, '/export.zip')}>the export</a>, get each key from the witness
        itself, and run this offline.
      </p>
      <pre>{verifyCommand(project.slug, items)}</pre>
    </>
  );
}

export async function witnessesPage(
  c: Visit,
  refusal?: { detail: string; status: number; key: string },
): Promise<Response> {
  const project = await projectOf(c);
  const { slug, kind, role, definition } = project;
  const { ProjectHeader } = KINDS[kind];
  const witnesses = await allWitnesses(project);
  const { items } = witnesses;
  const action = projectHref(slug, '/witnesses');
  return page(
    c,
    `Witnesses of ${definition.title}`,
    <>
      <ProjectHeader project={project} current="/witnesses" />
      {refusal && <Refused detail={refusal.detail} />}
      <p class="prose">
        A witness is someone else's program that signs this log as it grows, with the time on its own clock.
        It never signs two logs that disagree.
      </p>
      <p class="prose">{witnessedText(witnesses)}</p>
      {items.length > 0 && (
        <>
          <Table
            label="Witnesses"
            items={items}
            columns={role === 'owner' ? [...COLUMNS, removal(action)] : COLUMNS}
          />
          <Checking project={project} items={items} />
        </>
      )}
      {role === 'owner' && (
        <>
          <h2>Add a witness</h2>
          <form class="inline" method="post" action={action}>
            <input
              type="text"
              name="key"
              required
              aria-label="The witness's verifier key"
              placeholder="Its verifier key"
              value={refusal?.key}
            />
            <button type="submit">Add</button>
          </form>
        </>
      )}
      <h2>Become a witness</h2>
      <p class="prose">
        On a machine that this server's operator does not control, make a key, and send the last line that it
        prints to the project's owner. Then leave the second command running.
      </p>
      <pre>{witnessCommands({ slug, url: siteOrigin(c), logKey: readKey(project) })}</pre>
    </>,
    refusal?.status,
  );
}

export async function witnessesPost(c: Visit): Promise<Response> {
  const project = await projectOf(c, 'owner');
  let typed = '';
  return orRefusal(
    async () => {
      const { key, remove } = await smallForm(c, changeSchema);
      // A secret that was pasted by mistake is not sent back.
      typed = key.includes('PRIVATE') ? '' : key;
      await (remove ? removeWitness(project, remove) : addWitness(project, key));
      return c.redirect(projectHref(project.slug, '/witnesses'), 303);
    },
    (detail, status) => witnessesPage(c, { detail, status, key: typed }),
  );
}
