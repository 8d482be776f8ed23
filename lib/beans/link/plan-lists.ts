/**
 * As `items.map(link)`, for the lists in a plan. V8's `map` gives another kind of array once its caller is optimised,
 * and in a large context all the code that reads plans would then be thrown away and compiled again.
 */
export function linkEach<T, R>(items: readonly T[], link: (item: T, position: number) => R): R[] {
  const linked = new Array<R>(items.length);
  for (let position = 0; position < items.length; position++) linked[position] = link(items[position] as T, position);
  return linked;
}
