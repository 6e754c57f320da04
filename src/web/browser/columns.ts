function pickerFor(field: HTMLInputElement | HTMLSelectElement, names: string[]): HTMLSelectElement {
  const select = document.createElement('select');
  for (const name of ['id', 'name', 'required', 'aria-describedby', 'data-columns']) {
    if (field.hasAttribute(name)) select.setAttribute(name, field.getAttribute(name) ?? '');
  }
  select.multiple = field.dataset.columns === 'many';
  if (select.multiple) select.size = Math.min(names.length, 6);
  else select.add(new Option('', ''));
  const chosen =
    field instanceof HTMLSelectElement
      ? [...field.selectedOptions].map((option) => option.text)
      : field.value.split(',');
  // A list's items are read as CSV, where quotes protect a comma.
  for (const name of names)
    select.add(
      new Option(
        name,
        select.multiple ? `"${name.replaceAll('"', '""')}"` : name,
        false,
        chosen.includes(name),
      ),
    );
  return select;
}

/** A field that also takes a number stays one to type in, and only suggests the columns. */
function suggest(field: HTMLInputElement, names: string[]): void {
  const list = Object.assign(document.createElement('datalist'), { id: `${field.id}-columns` });
  list.append(...names.map((name) => new Option(name)));
  field.list?.remove();
  field.after(list);
  field.setAttribute('list', list.id);
}

/** Once a file is chosen, fields that name its columns become lists of them. If it cannot be read yet, they stay as they are. */
export function enableColumnPickers(): void {
  const form = document.querySelector<HTMLFormElement>('form#upload');
  if (!form?.querySelector('[data-columns]')) return;
  form.addEventListener('change', async ({ target }) => {
    if (!(target instanceof Element) || !target.matches('[type=file], .reading *')) return;
    const response = await fetch('/columns', { method: 'POST', body: new FormData(form) });
    if (!response.ok) return;
    const names: string[] = await response.json();
    for (const field of form.querySelectorAll<HTMLInputElement>('[data-columns]'))
      if (field.dataset.columns === 'one or a number') suggest(field, names);
      else field.replaceWith(pickerFor(field, names));
  });
}
