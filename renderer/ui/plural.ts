/** A whole number, with its thousands set off as in amounts. */
export function figure(amount: number): string {
  return String(amount).replace(/\B(?=(?:\d{3})+$)/g, '\u202F');
}

export function count(amount: number, noun: string): string {
  return `${figure(amount)} ${noun}${amount === 1 ? '' : 's'}`;
}
