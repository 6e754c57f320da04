import type { Page, PageRequest } from '../api/common.ts';

type ReadPage<Item> = (page: PageRequest) => Promise<Page<Item>>;

/** The items of a list that the server gives in pages, or its first so many. */
export async function* eachItem<Item>(read: ReadPage<Item>, most: number = Infinity): AsyncGenerator<Item> {
  for (let offset: number | null = 0; offset !== null && offset < most; ) {
    const page: Page<Item> = await read({ offset, limit: Math.min(1000, most - offset) });
    yield* page.items;
    offset = page.items.length > 0 ? page.next : null;
  }
}

export async function everyItem<Item>(read: ReadPage<Item>): Promise<Item[]> {
  const items: Item[] = [];
  for await (const item of eachItem(read)) items.push(item);
  return items;
}
