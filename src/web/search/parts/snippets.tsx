import type { Html } from '../../parts/layout.tsx';
import type { Client, Place, Step } from '../snippets/client.ts';
import { python } from '../snippets/python.ts';
import { commandLine, curl } from '../snippets/shell.ts';
import { typescript } from '../snippets/typescript.ts';

const CLIENTS: Client[] = [python, typescript, commandLine, curl];

const HEADINGS: Record<Step, string> = {
  data: 'Get the data',
  check: 'Check models.csv, recording nothing',
  submit: 'Submit it, permanently',
  verify: 'Verify the result',
};

/** The page's script gives it a copy button. */
export function Snippet({ id, heading, code }: { id: string; heading: string; code: string }): Html {
  return (
    <div class="snippet">
      <h3>{heading}</h3>
      <pre id={id}>{code}</pre>
    </div>
  );
}

/** For each client, those of the steps that it can take. */
export function Snippets({
  place,
  steps,
  keepsSearch,
  ofPanel,
}: {
  place: Place;
  steps: Step[];
  /** Whether a submission can say that its search was adaptive. */
  keepsSearch?: boolean;
  /** Whether the file is a panel, which the Python client cannot reduce. */
  ofPanel?: boolean;
}): Html {
  return (
    <>
      {CLIENTS.filter((client) => !ofPanel || client !== python).map(
        ({ id, name, install, advice, adaptive, snippets }, k) => {
          const codes = snippets(place);
          return (
            <details class="client" open={k === 0}>
              <summary>{name}</summary>
              <p class="small">{advice}</p>
              {install && <Snippet id={`${id}-install`} heading="Install" code={install} />}
              {steps.map(
                (step) =>
                  codes[step] && <Snippet id={`${id}-${step}`} heading={HEADINGS[step]} code={codes[step]} />,
              )}
              {keepsSearch && (
                <p class="small">
                  If any model was chosen in the light of earlier scores, add <code>{adaptive}</code> when you
                  submit.
                </p>
              )}
            </details>
          );
        },
      )}
    </>
  );
}
