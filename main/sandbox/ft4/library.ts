import { Module } from '../dapp/module.ts';
import { integer, text } from '../dapp/types.ts';
import { accountFilters } from './account-filters.ts';
import { accountOperations } from './account-operations.ts';
import { accountQueries } from './account-queries.ts';
import { accountModel } from './accounts.ts';
import { admin, adminSettings } from './admin.ts';
import { assetFilters } from './asset-filters.ts';
import { assetQueries } from './asset-queries.ts';
import { assetModel } from './assets.ts';
import { authOperations, authSettings } from './auth.ts';
import { authQueries, loginModel } from './auth-queries.ts';
import { descriptorModel } from './descriptors.ts';
import { history } from './history.ts';
import { locking } from './locking.ts';
import { root, utils } from './pages.ts';
import { rateLimitModel } from './rate-limit.ts';
import { accountSettings } from './settings.ts';
import { signatureModel } from './signatures.ts';
import { registration } from './strategies/registration.ts';
import { transfers } from './transfers.ts';

const version = new Module('lib.ft4.version', 'ft4');
version.query('get_version', {}, text, () => '1.1.0');
version.query('get_api_version', {}, integer, () => 1);

/** What every FT4 chain here has. A dapp adds its registration strategies, and modules of its own. */
export const ft4 = [
  [root, utils, version],
  [accountSettings, accountModel, descriptorModel, rateLimitModel, accountOperations],
  [accountQueries, accountFilters],
  [authSettings, signatureModel, loginModel, authOperations, authQueries],
  [assetModel, transfers, assetQueries, history, assetFilters, locking],
  [adminSettings, admin, registration],
].flat();
