/** Replaces an element with its counterpart in a page that the server has just rendered. */
export function swapFrom(html: string, id: string): HTMLElement | null {
  const fresh = new DOMParser().parseFromString(html, 'text/html').getElementById(id);
  if (fresh) document.getElementById(id)?.replaceWith(fresh);
  return fresh;
}
