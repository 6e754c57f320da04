import type { Page, PageRequest } from '../../api/common.ts';

/** All of a list that the server gives in pages. */
export async function everyItem<Item>(read: (page: PageRequest) => Promise<Page<Item>>): Promise<Item[]> {
  const items: Item[] = [];
  for (let offset: number | null = 0; offset !== null; ) {
    const page: Page<Item> = await read({ offset, limit: 1000 });
    items.push(...page.items);
    offset = page.items.length > 0 ? page.next : null;
  }
  return items;
}
