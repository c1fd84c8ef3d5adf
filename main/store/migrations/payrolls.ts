/** Saved payouts with their schedules, and which payouts are their runs. */
export const PAYROLLS = `
  CREATE TABLE payrolls (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    interval TEXT NOT NULL,
    firstDay TEXT NOT NULL,
    skippedDay TEXT NOT NULL,
    remindedDay TEXT NOT NULL
  );
  CREATE TABLE payroll_runs (
    payoutId TEXT PRIMARY KEY REFERENCES payouts ON DELETE CASCADE,
    payrollId TEXT NOT NULL REFERENCES payrolls ON DELETE CASCADE,
    settledDay TEXT NOT NULL
  );
`;
