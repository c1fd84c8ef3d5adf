import type { Database } from './database.ts';
import { NewerDataError } from './errors.ts';
import { ACCOUNTS } from './first-schema/accounts.ts';
import { HISTORY } from './first-schema/history.ts';
import { RELAYS } from './first-schema/relays.ts';
import { SEARCH } from './first-schema/search.ts';
import { SIGNED } from './first-schema/signed.ts';
import { ALARMS } from './migrations/alarms.ts';
import { AMOUNTS } from './migrations/amounts.ts';
import { ASSET_PINS } from './migrations/asset-pins.ts';
import { COMMANDS } from './migrations/commands.ts';
import { DEVELOPER_MODE } from './migrations/developer-mode.ts';
import { PARTIES } from './migrations/parties.ts';
import { PAYROLLS } from './migrations/payrolls.ts';
import { PEOPLE } from './migrations/people.ts';
import { ACCOUNT_NAMES, PORTFOLIO } from './migrations/portfolio.ts';
import { RESCUES } from './migrations/rescues.ts';
import { RESENT_BROADCASTS } from './migrations/resent-broadcasts.ts';
import { SHEETS } from './migrations/sheets.ts';
import { SITES } from './migrations/sites.ts';
import { STAKES } from './migrations/stakes.ts';
import { TEAMS } from './migrations/teams.ts';
import { VERDICTS } from './migrations/verdicts.ts';

/** Entry n takes the schema from version n to n + 1. One that has been released is never edited. */
const MIGRATIONS = [
  ACCOUNTS + HISTORY + SIGNED + RELAYS + SEARCH,
  VERDICTS,
  RESENT_BROADCASTS,
  ASSET_PINS,
  SHEETS,
  STAKES,
  COMMANDS,
  PEOPLE,
  RESCUES,
  PAYROLLS,
  ALARMS,
  PARTIES,
  SITES,
  TEAMS,
  DEVELOPER_MODE,
  ACCOUNT_NAMES,
  PORTFOLIO,
  AMOUNTS,
];

/** Data of a newer version is refused before anything is written. */
export function migrate(db: Database): void {
  const version = db.get<{ user_version: number }>('PRAGMA user_version')?.user_version ?? 0;
  if (version > MIGRATIONS.length) throw new NewerDataError(version);
  for (const [done, migration] of MIGRATIONS.entries()) {
    if (done >= version)
      db.transaction(() => db.sqlite.exec(`${migration}; PRAGMA user_version = ${done + 1}`));
  }
}
