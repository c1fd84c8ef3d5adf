const format = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' });

/** One form in every locale, since a review's stored sentences stand beside times that the window writes. */
export function formatTime(time: number): string {
  // A chain may name any time, also one that no calendar holds.
  return Number.isNaN(new Date(time).getTime()) ? 'a time beyond the calendar' : format.format(time);
}
