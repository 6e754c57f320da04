import { type GroupedResult, groupNotices, groupTable, isGrouped } from '../../analysis/groups.ts';
import { type AnyResult, TESTS } from '../../analysis/registry.ts';
import { figureRows, runRows } from '../../analysis/run-rows.ts';
import { bySchema } from '../../api/tests.ts';
import { Refusal } from '../../errors.ts';
import { parseFields, readerOf } from '../../http/call.ts';
import type { Field } from '../../requests/fields.ts';
import { readOptionsFor } from '../../requests/test-request.ts';
import { requireTestAccess } from '../../service/auth/access.ts';
import { runRead } from '../../service/reads/run-read.ts';
import { runTest } from '../../service/use-cases/run-test.ts';
import type { Declaration } from '../../stats/testing/declaration.ts';
import { readOptionsSchema } from '../../tables/options.ts';
import type { Reading } from '../../tables/reading.ts';
import { Figure } from '../figures/draw.tsx';
import { drawTestFigure } from '../figures/test-figure.ts';
import { Facts, HowItWasRead, Notices, Table, Warnings } from '../parts/blocks.tsx';
import { Fields, UploadForm } from '../parts/fields.tsx';
import type { Html } from '../parts/layout.tsx';
import { asRawRequest, formWithFile, requireFile } from '../posts.ts';
import { page, type Visit } from '../visit.tsx';
import { uploadPage } from './form-page.tsx';

export function testsPage(c: Visit): Response {
  return page(
    c,
    'Tests',
    <>
      <h1>Forecast tests</h1>
      <p>
        Upload a dated table and name its columns; the test does its own lagging and recursive forecasts.
        Nothing is stored. Only the first four allow for having tried many models.
      </p>
      <Table
        label="Tests"
        items={TESTS}
        columns={[
          { head: 'Test', class: 'wordy', cell: (test) => <a href={`/tests/${test.name}`}>{test.title}</a> },
          { head: 'The question that it answers', cell: (test) => test.question },
        ]}
      />
    </>,
  );
}

function Result({ test, result }: { test: Declaration; result: AnyResult }): Html {
  const figure = test.figure?.(result);
  return (
    <>
      <h2>Result</h2>
      <Warnings of={result.notices} />
      <p class="lead">{result.conclusion}</p>
      <Notices texts={result.verdict?.caveats ?? []} />
      {figure && <Figure drawing={drawTestFigure(figure)}>{figure.title}</Figure>}
      <Facts rows={[...figureRows(test, result), ...runRows(result)]} />
      <HowItWasRead reading={result.reading as Reading | undefined} />
    </>
  );
}

function Groups({ result }: { result: GroupedResult }): Html {
  const [headings, ...rows] = groupTable(result);
  return (
    <>
      <h2>Result</h2>
      <Warnings of={groupNotices(result)} />
      <Table
        label="Groups"
        items={rows}
        columns={headings.map((head, k) => ({
          head,
          cell: (row: typeof headings) => row[k],
        }))}
      />
    </>
  );
}

const isMain = (field: Field) =>
  field.required || field.namesColumns || ['split', 'horizon', 'arLags', 'holdout'].includes(field.name);

export function testPage(c: Visit): Promise<Response> {
  const { ledger, caller } = c.var;
  const test = TESTS.find(({ name }) => name === c.req.param('name'));
  if (!test) throw new Refusal('not-found', 'there is no such test');
  requireTestAccess(ledger, caller);
  return uploadPage(c, {
    title: test.title,
    fields: [test.options, readOptionsFor(test), bySchema],
    render: (form) => (
      <>
        <h1>{test.title}</h1>
        <p>{test.question}</p>
        <UploadForm action={c.req.path} submit="Run the test" reading={readOptionsFor(test)} {...form}>
          <Fields schema={test.options} texts={form.texts} only={isMain} />
          <details>
            <summary>More options</summary>
            <Fields schema={test.options} texts={form.texts} only={(field) => !isMain(field)} />
            <Fields schema={bySchema} texts={form.texts} />
          </details>
        </UploadForm>
      </>
    ),
    async act(sent) {
      const result = await runTest({
        ledger,
        caller,
        name: test.name,
        request: asRawRequest(sent),
        reader: readerOf(c, ledger, caller),
      });
      return {
        outcome: isGrouped(result) ? <Groups result={result} /> : <Result test={test} result={result} />,
      };
    },
  });
}

const layoutSchema = readOptionsSchema.omit({
  columns: true,
  from: true,
  to: true,
  price: true,
  dropMissing: true,
});

/** The names of a file's columns, for the pickers in forms. */
export async function columnsPost(c: Visit): Promise<Response> {
  const { ledger, caller } = c.var;
  requireTestAccess(ledger, caller);
  const { file, texts } = requireFile(await formWithFile(c));
  const options = parseFields(
    layoutSchema,
    Object.fromEntries(Object.entries(texts).filter(([name]) => Object.hasOwn(layoutSchema.shape, name))),
  );
  return c.json(
    await runRead({ ledger, reader: readerOf(c, ledger, caller) }, 'columnNames', { ...file, options }, [
      file.bytes,
    ]),
  );
}
