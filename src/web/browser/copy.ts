const SHOWN_MS = 2000;

/** Browsers offer the clipboard only over TLS or on localhost. Elsewhere the text is selected, ready for the keys. */
async function copy(code: HTMLElement): Promise<string> {
  try {
    await navigator.clipboard.writeText(code.textContent ?? '');
    return 'Copied';
  } catch {
    getSelection()?.selectAllChildren(code);
    return 'Selected';
  }
}

export function addCopyButtons(): void {
  for (const code of document.querySelectorAll<HTMLElement>('.snippet pre')) {
    const button = Object.assign(document.createElement('button'), {
      type: 'button',
      className: 'plain',
      textContent: 'Copy',
      ariaLabel: `Copy: ${code.previousElementSibling?.textContent}`,
    });
    button.addEventListener('click', async () => {
      const outcome = await copy(code);
      button.textContent = outcome;
      document.getElementById('announcer')?.replaceChildren(outcome);
      setTimeout(() => button.replaceChildren('Copy'), SHOWN_MS);
    });
    code.before(button);
  }
}
