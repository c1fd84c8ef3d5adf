import type { AppCall, RegistrationRequest } from '../../../shared/contract/registration.ts';
import { type Descriptor, MANAGE, TRANSFER } from '../../../shared/descriptors.ts';
import { signerKind } from '../../../shared/ids.ts';
import { visible } from '../../../shared/text.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import type { Store } from '../../store/store.ts';
import type { RegistrationChoice, RegistrationOptions } from '../../tokens/registrar.ts';
import { checkDescriptor } from '../../tokens/validation.ts';
import { checkNoLoginKey } from '../access/checks.ts';
import { readCall } from './app-calls.ts';
import { checkNoDeposit, chooseClaim, type DepositMethod } from './deposits.ts';
import { NoDepositError, NotOfferedError, RegistrationError } from './errors.ts';

export type Owners = Pick<RegistrationRequest, 'signers' | 'required'>;

/** The descriptor that will own the account. */
export async function mainOf({ signers, required }: Owners, chain: Chain, store: Store): Promise<Descriptor> {
  const { access } = tokensOf(chain);
  const [terms, mandatory = []] = await Promise.all([access.terms(), access.main?.mandatoryFlags()]);
  const flags = [...new Set([MANAGE, TRANSFER, ...mandatory])];
  const main: Descriptor = {
    kind: signers.length > 1 ? 'multi' : 'single',
    signers,
    required,
    flags,
    rules: [],
  };
  checkDescriptor(main, terms, { time: 0, height: 0 });
  await checkNoLoginKey(main, store);
  return main;
}

/** An application as the library plans it, if the chain offers its way. */
export async function openingOf(
  { way }: RegistrationRequest,
  main: Descriptor,
  chain: Chain,
): Promise<RegistrationChoice> {
  if (way.kind === 'open' && !way.closing && chain.facts.openRegistration) return { main, kind: 'open' };
  const { registrar } = tokensOf(chain);
  const options = await registrar.options();
  const account = registrar.accountIdFor(main);
  switch (way.kind) {
    case 'server':
      throw new NotOfferedError();

    case 'admin':
      if (!options.admin?.key) throw new NotOfferedError();
      await checkNoDeposit(chain, account);
      return { main, kind: 'admin', admin: options.admin.key };

    case 'app':
      if (main.signers.some((signer) => signerKind(signer) === 'evm')) {
        throw new RegistrationError(
          "An app's own operation is signed with Chromia keys. Choose one of those.",
        );
      }
      await checkNoDeposit(chain, account);
      return { main, kind: 'app', call: await readCall(way.call, options.standalone, chain) };

    case 'open':
      if (!options.open) throw new NotOfferedError();
      return { main, kind: 'open', closing: await closingOf(way.closing, options, chain) };

    case 'strategy': {
      const call = await readCall(way.call, options.strategies, chain);
      return { main, kind: 'strategy', call, closing: await closingOf(way.closing, options, chain) };
    }

    default: {
      const waiting = await registrar.deposits?.waitingFor(account);
      const claim = waiting && chooseClaim(waiting, way, options.deposits);
      if (!claim) throw new NoDepositError();
      // The money is there, so a last step that the chain does not take must not keep anyone from it.
      const isAllowed = options.closings.some((each) => each?.mount === way.closing?.mount);
      const closing = await closingOf(isAllowed ? way.closing : undefined, options, chain);
      return claim.price
        ? { main, kind: claim.kind, assetId: claim.price.asset.id, closing }
        : { main, kind: 'deposit', closing };
    }
  }
}

/** Before any money is sent, all that could keep it from being claimed. */
export async function checkDepositMethod(way: DepositMethod, chain: Chain): Promise<void> {
  const options = await tokensOf(chain).registrar.options();
  const offered = options.deposits.filter(({ kind }) => kind === way.kind);
  if (offered.length === 0) throw new NotOfferedError();
  if (
    !offered.some(
      ({ choices }) => choices.length === 0 || choices.some(({ asset }) => asset.id === way.assetId),
    )
  ) {
    throw new RegistrationError('The chain does not take that asset for this. Choose another.');
  }
  await closingOf(way.closing, options, chain);
}

async function closingOf(call: AppCall | undefined, { closings }: RegistrationOptions, chain: Chain) {
  if (closings.some((each) => each?.mount === call?.mount)) return call && readCall(call, closings, chain);
  if (!call) throw new NotOfferedError();
  throw new RegistrationError(
    `This chain does not let ${visible(call.mount)} open an account. Choose another operation.`,
  );
}
