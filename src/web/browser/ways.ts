async function mainAt(href: string): Promise<HTMLElement | null> {
  const response = await fetch(href);
  if (!response.ok || response.redirected) return null;
  return new DOMParser().parseFromString(await response.text(), 'text/html').querySelector('main');
}

/**
 * A form for values has one page to type them in and one for a file. A page load would empty the one that is left, so
 * each is kept as it stands. `enable` sets up a form that is shown for the first time.
 */
export function keepFormsOnSwitch(enable: () => void): void {
  const kept = new Map<string, HTMLElement>();
  document.addEventListener('click', async (event) => {
    const link = (event.target as Element).closest<HTMLAnchorElement>('nav[data-ways] a');
    const main = link?.closest('main');
    const shown = main?.querySelector<HTMLAnchorElement>('nav[data-ways] [aria-current]');
    if (!link || !main || !shown || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    // A reply that is on its way belongs under the form that was sent.
    if (link === shown || main.querySelector('form[aria-busy=true]')) return;
    const known = kept.get(link.href);
    const other = known ?? (await mainAt(link.href).catch(() => null));
    if (!other) return location.assign(link.href);
    if (!main.isConnected) return;
    const [reason, otherReason] = [main, other].map((each) =>
      each.querySelector<HTMLInputElement>('[name=reason]'),
    );
    kept.set(shown.href, main);
    main.replaceWith(other);
    history.replaceState(null, '', link.href);
    if (!known) enable();
    if (reason && otherReason && otherReason.value !== reason.value) {
      otherReason.value = reason.value;
      otherReason.dispatchEvent(new Event('input', { bubbles: true }));
    }
    other.querySelector<HTMLElement>('nav[data-ways] [aria-current]')?.focus();
  });
}
