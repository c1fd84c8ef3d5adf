import * as z from 'zod';
import { fromHex } from '../../../shared/bytes.ts';
import type { Descriptor } from '../../../shared/descriptors.ts';
import type { ChainClient } from '../../postchain/client.ts';
import { shortText } from '../../postchain/shapes.ts';
import type { Operation } from '../../postchain/transaction.ts';
import { readAppRegistrations } from '../app-registration.ts';
import { ifOffered } from '../optional.ts';
import { joinPlans, type Plan, type PlanContext, planOf } from '../plan.ts';
import type { Registrar, RegistrationChoice } from '../registrar.ts';
import type { Tokens } from '../tokens.ts';
import { changeOperation } from './access.ts';
import { Authoriser } from './authorise.ts';
import { readDepositOffers, readDeposits, STRATEGIES } from './deposits.ts';
import { descriptorToGtv, newAccountId } from './descriptor.ts';
import { readModuleArguments } from './settings.ts';

const REGISTER = 'ft4.register_account';
const ADMIN_REGISTER = 'ft4.admin.register_account';

export function readStrategies(client: ChainClient): Promise<string[]> {
  return ifOffered(
    client.query('ft4.get_enabled_registration_strategies', {}, { shape: z.array(shortText) }),
    [],
  );
}

export function ft4Registrar(client: ChainClient, tokens: Tokens): Registrar {
  async function plan(opening: RegistrationChoice, context: PlanContext): Promise<Plan> {
    const { main, login = null } = opening;
    const authoriser = new Authoriser(client, tokens, context);
    if (opening.kind !== 'admin' && opening.kind !== 'app') {
      const name = opening.kind === 'open' ? 'ft4.ras_open' : `ft4.ras_transfer_${STRATEGIES[opening.kind]}`;
      const asset = 'assetId' in opening ? [fromHex(opening.assetId)] : [];
      return authoriser.register({
        strategy: { name, args: [...asset, descriptorToGtv(main), login && descriptorToGtv(login)] },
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

  return {
    async options() {
      const [strategies, { has, standalone, closings }, { admin }] = await Promise.all([
        readStrategies(client),
        readAppRegistrations(client, 'ft4'),
        readModuleArguments(client),
      ]);
      return {
        open: strategies.includes('ft4.ras_open'),
        deposits: await readDepositOffers(client, tokens, strategies),
        admin: has(ADMIN_REGISTER) ? { key: admin } : null,
        standalone,
        closings: has(REGISTER) ? [null, ...closings] : closings,
      };
    },
    accountIdFor: newAccountId,
    plan,
    adminOperation,
    deposits: {
      offers: async () => readDepositOffers(client, tokens, await readStrategies(client)),
      waitingFor: (account) => readDeposits(client, tokens, account),
    },
  };
}

function adminOperation(main: Descriptor): Operation {
  return { name: ADMIN_REGISTER, args: [descriptorToGtv(main)] };
}
