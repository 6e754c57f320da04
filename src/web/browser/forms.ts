import { swapFrom } from './swap.ts';

async function send(form: HTMLFormElement, submitter: HTMLElement | null): Promise<void> {
  const response = await fetch(submitter?.getAttribute('formaction') ?? form.getAttribute('action') ?? '', {
    method: 'POST',
    body: new FormData(form),
  });
  if (response.redirected) return location.assign(response.url);
  const outcome = swapFrom(await response.text(), 'outcome');
  if (!outcome) throw new Error(`the server answered ${response.status}`);
  outcome.focus();
}

/** A page load would empty the file field, so forms with one are sent in the background and only their outcome changes. */
export function keepFilesOnSubmit(): void {
  const form = document.querySelector<HTMLFormElement>('form#upload');
  form?.addEventListener('submit', async (event) => {
    event.preventDefault();
    if (form.ariaBusy) return;
    form.ariaBusy = 'true';
    await send(form, event.submitter).catch((error: Error) => {
      document
        .getElementById('outcome')
        ?.replaceChildren(`That did not go through: ${error.message}. It is safe to try again.`);
    });
    form.ariaBusy = null;
  });
  // A preview speaks only for the file and options that it was made from.
  form?.addEventListener('input', () =>
    document.querySelector('#outcome .confirm')?.closest('#outcome')?.replaceChildren(),
  );
}
