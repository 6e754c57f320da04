import { swapFrom } from './swap.ts';

const shownSize = () => Number(document.getElementById('live')?.dataset.size);

/** Redraws the page's live part whenever the log grows. */
export function followLog(): void {
  const address = document.getElementById('live')?.dataset.events;
  if (!address) return;
  let source: EventSource | undefined;
  let refreshing = Promise.resolve();

  const refresh = async (size: number) => {
    if (size <= shownSize()) return;
    const response = await fetch(location.href);
    const focused = document.activeElement?.closest('#live a')?.getAttribute('href');
    if (!response.ok || !swapFrom(await response.text(), 'live')) return;
    if (focused)
      document
        .querySelector<HTMLElement>(`#live a[href="${CSS.escape(focused)}"]`)
        ?.focus({ preventScroll: true });
    document
      .getElementById('announcer')
      ?.replaceChildren(document.querySelector('.verdict')?.textContent ?? '');
  };
  // A browser allows few connections to one host, so hidden tabs give theirs up.
  const connect = () => {
    source?.close();
    if (document.hidden) return;
    source = new EventSource(address);
    source.onmessage = ({ data }) => {
      refreshing = refreshing.then(() => refresh(Number(data))).catch(() => {});
    };
  };
  document.addEventListener('visibilitychange', connect);
  connect();
}
