/** A whole number, with its thousands set off as in amounts. */
export function formatCount(amount: number): string {
  return String(amount).replace(/\B(?=(?:\d{3})+$)/g, '\u202F');
}

export function pluralize(amount: number, noun: string): string {
  return `${formatCount(amount)} ${noun}${amount === 1 ? '' : 's'}`;
}

/** "A, B and C". `Intl.ListFormat` would take 10 ms at the launch to load its data. */
export function listInWords(items: string[]): string {
  return items.length < 2 ? items.join() : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
}
