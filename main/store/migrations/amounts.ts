/** For the search, which compares an amount's digits without the zeros at their end. */
export const AMOUNTS = `CREATE INDEX history_by_amount ON history (rtrim(amount, '0'))`;
