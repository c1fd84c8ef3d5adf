import { fromHex } from '../../../shared/bytes.ts';
import type { Descriptor } from '../../../shared/descriptors.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import type { ChainClient } from '../../postchain/client.ts';
import type { Operation } from '../../postchain/transaction.ts';
import { readAppRegistrations } from '../app-registration.ts';
import { ifOffered } from '../optional.ts';
import { joinPlans, type Plan, type PlanContext, planOf } from '../plan.ts';
import type { Registrar, RegistrationChoice } from '../registrar.ts';
import type { Tokens } from '../tokens.ts';
import { changeOperation } from './access.ts';
import { Authoriser } from './authorise.ts';
import { readDeposits, readDepositWays, STRATEGIES } from './deposits.ts';
import { descriptorToGtv, newAccountId } from './descriptor.ts';
import { allHandlers } from './handlers.ts';
import { readPrices } from './prices.ts';
import { readConsentOperations, readModuleArguments } from './settings.ts';
import { readStrategies } from './strategies.ts';

const REGISTER = 'ft4.register_account';
const ADMIN_REGISTER = 'ft4.admin.register_account';

class NoLoginError extends LatchkeyError {
  override name = 'NoLoginError';

  constructor() {
    super('This way of opening an account takes no login. Open it without one, and log in afterwards.');
  }
}

export function ft4Registrar(client: ChainClient, tokens: Tokens): Registrar {
  async function plan(opening: RegistrationChoice, context: PlanContext): Promise<Plan> {
    const { main, login = null } = opening;
    const authoriser = new Authoriser(client, tokens, context);
    if (opening.kind !== 'admin' && opening.kind !== 'app') {
      return authoriser.register({
        strategy: await strategyOf(opening),
        register: opening.closing ?? { name: REGISTER, args: [] },
        descriptors: login ? [main, login] : [main],
      });
    }

    const opens =
      opening.kind === 'admin'
        ? planOf([adminOperation(main)], [opening.admin])
        : planOf(
            [(await readAppRegistrations(client, 'ft4')).complete(opening.call, descriptorToGtv(main))],
            main.signers,
          );
    if (!login) return opens;
    const adds = changeOperation({ kind: 'add', descriptor: login });
    return joinPlans([opens, await authoriser.authoriseFirst(main, adds)]);
  }

  async function strategyOf(
    opening: Exclude<RegistrationChoice, { kind: 'admin' | 'app' }>,
  ): Promise<Operation> {
    const [main, login] = [
      descriptorToGtv(opening.main),
      opening.login ? descriptorToGtv(opening.login) : null,
    ];
    if (opening.kind !== 'strategy') {
      const name = opening.kind === 'open' ? 'ft4.ras_open' : `ft4.ras_transfer_${STRATEGIES[opening.kind]}`;
      return { name, args: [...('assetId' in opening ? [fromHex(opening.assetId)] : []), main, login] };
    }
    const { complete, takesLogin } = await readAppRegistrations(client, 'ft4');
    if (login && !takesLogin(opening.call.name)) throw new NoLoginError();
    return complete(opening.call, main, login);
  }

  /** The same list has operations that act for an open account, which their auth handlers give away. */
  async function closingNames(): Promise<string[]> {
    const listed = await readConsentOperations(client);
    const handlers = listed.length > 0 ? await allHandlers(client) : [];
    return listed.filter((name) => !handlers.some(({ scope }) => scope === name));
  }

  return {
    async options() {
      const [strategies, app, { admin }] = await Promise.all([
        readStrategies(client),
        readAppRegistrations(client, 'ft4'),
        readModuleArguments(client),
      ]);
      const closings = strategies.length > 0 ? app.closingsAmong(await closingNames()) : [];
      return {
        open: strategies.includes('ft4.ras_open'),
        deposits: await readDepositWays(client, tokens, strategies),
        strategies: app.strategiesAmong(strategies),
        admin: app.has(ADMIN_REGISTER) ? { key: admin } : null,
        standalone: app.standalone.filter(({ mount }) => !strategies.includes(mount)),
        closings: app.has(REGISTER) ? [null, ...closings] : closings,
      };
    },
    accountIdFor: newAccountId,
    plan,
    adminOperation,
    deposits: {
      ways: async () => readDepositWays(client, tokens, await readStrategies(client)),
      waitingFor: (account) => readDeposits(client, tokens, account),
      prices: (of) => ifOffered(readPrices(client, tokens, of), []),
    },
  };
}

function adminOperation(main: Descriptor): Operation {
  return { name: ADMIN_REGISTER, args: [descriptorToGtv(main)] };
}
