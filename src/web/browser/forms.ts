import { swapFrom } from './swap.ts';

const NO_REPLY =
  'No reply came, so that may or may not have gone through. Sending it again is safe, and adds nothing twice.';

/** Says something under the form, and leaves a preview and its button in place. */
function complain(text: string): void {
  document.getElementById('complaint')?.remove();
  const outcome = document.getElementById('outcome');
  outcome?.prepend(
    Object.assign(document.createElement('p'), {
      id: 'complaint',
      className: 'notice refusal',
      role: 'alert',
      textContent: text,
    }),
  );
  outcome?.focus();
}

/** Marks the field that a refusal is about, and unfolds it. */
function markFault(form: HTMLFormElement, name?: string): void {
  for (const field of form.querySelectorAll('[name]')) {
    const isAtFault = field.getAttribute('name') === name;
    field.ariaInvalid = isAtFault ? 'true' : null;
    if (isAtFault) field.closest('details')?.setAttribute('open', '');
  }
}

/** A browser will not read a file that has been saved again since it was chosen. */
async function hasStaleFile(form: HTMLFormElement): Promise<boolean> {
  const field = form.querySelector<HTMLInputElement>('[type=file]');
  try {
    await field?.files?.[0]?.slice(0, 1).arrayBuffer();
    return false;
  } catch {
    if (field) field.value = '';
    return true;
  }
}

/** Why a reply has no outcome: the site turned the form away before reading it. */
function turnedAway(status: number, html: string): string {
  if (status >= 500) return NO_REPLY;
  if (status === 401)
    return 'You are signed out, so this was not taken. Sign in in another tab, and send it again from here.';
  const cause = new DOMParser().parseFromString(html, 'text/html').querySelector('.refusal')?.textContent;
  return `This was not taken. ${cause ?? `The server answered ${status}.`}`;
}

async function send(form: HTMLFormElement, submitter: HTMLElement | null): Promise<void> {
  if (await hasStaleFile(form)) {
    document.getElementById('outcome')?.replaceChildren();
    return complain('The file has changed since you chose it, so nothing was sent. Choose it again.');
  }
  const response = await fetch(submitter?.getAttribute('formaction') ?? form.getAttribute('action') ?? '', {
    method: 'POST',
    body: new FormData(form),
  });
  if (response.redirected) return location.assign(response.url);
  const html = await response.text();
  const outcome = swapFrom(html, 'outcome');
  if (!outcome) return complain(turnedAway(response.status, html));
  markFault(form, outcome.querySelector<HTMLElement>('[data-field]')?.dataset.field);
  outcome.focus();
}

/** A page load would empty the file field, so forms with one are sent in the background and only their outcome changes. */
export function keepFilesOnSubmit(): void {
  const form = document.querySelector<HTMLFormElement>('form#upload');
  form?.addEventListener('submit', async (event) => {
    event.preventDefault();
    if (form.ariaBusy) return;
    form.ariaBusy = 'true';
    await send(form, event.submitter).catch(() => complain(NO_REPLY));
    form.ariaBusy = null;
  });
  // A preview or a receipt speaks only for the file and options that it was made from, and any outcome only for its file.
  form?.addEventListener('input', ({ target }) => {
    const turn = form.querySelector<HTMLInputElement>('[name=turn]');
    if (turn) turn.value = crypto.getRandomValues(new Uint32Array(4)).join('-');
    if (
      (target as HTMLInputElement).type === 'file' ||
      document.querySelector('#outcome :is(.confirm, .done)')
    )
      document.getElementById('outcome')?.replaceChildren();
  });
}
