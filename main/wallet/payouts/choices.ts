import type { Choice, SheetReading } from '../../../shared/contract/payouts.ts';
import { type Roles, SINGLE_ROLES } from './columns.ts';

/** All that the user has said about how a sheet is to be read. */
export interface Choices {
  worksheet: string | null;
  roles: Roles;
  answers: ReadonlyMap<string, string>;
}

export const NO_CHOICES: Choices = { worksheet: null, roles: new Map(), answers: new Map() };

/** `shown` is the reading that the user had before them. */
export function withChoice(choices: Choices, choice: Choice, shown: SheetReading): Choices {
  if ('worksheet' in choice) return { ...NO_CHOICES, worksheet: choice.worksheet };
  if ('question' in choice)
    return { ...choices, answers: new Map(choices.answers).set(choice.question, choice.answer) };

  const roles = new Map(choices.roles);
  for (const { place, role } of shown.columns)
    if (role === choice.role && SINGLE_ROLES.includes(role)) roles.set(place, 'unused');
  return { ...choices, roles: roles.set(choice.column, choice.role) };
}
