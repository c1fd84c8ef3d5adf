export const MAX_NAME_LENGTH = 60;

/** Whether Latchkey made the name up, as it does for an account that it finds. */
export function isAutomaticName(name: string): boolean {
  return /^Account \d+$/.test(name);
}

/** "Account 1", or the lowest number that is still free. */
export function firstFreeName(stem: string, taken: { name: string }[]): string {
  const names = new Set(taken.map(({ name }) => name));
  let number = 1;
  while (names.has(`${stem} ${number}`)) number++;
  return `${stem} ${number}`;
}
