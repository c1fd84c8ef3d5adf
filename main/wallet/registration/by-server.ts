import { hash } from 'node:crypto';
import type { Requested } from '../../../shared/contract/call.ts';
import { signerKind } from '../../../shared/ids.ts';
import type { Detail, Review } from '../../../shared/review.ts';
import { visible } from '../../../shared/text.ts';
import { NO_FACTS } from '../../review/facts.ts';
import { partyOf, signerInWords } from '../../review/words.ts';
import { LIFETIME_MS } from '../../signing/draft.ts';
import { walletFacts } from '../../signing/wallet-facts.ts';
import type { RegistrationRecord } from '../../store/tables/registrations.ts';
import { AuthServer } from './auth-server.ts';
import type { RegistrationDependencies } from './dependencies.ts';
import { checkNoDeposit } from './deposits.ts';
import { RegistrationError } from './errors.ts';

/** The server's message is reviewed and approved like a transaction. Its account is then watched for. */
export async function requestFromServer(
  deps: RegistrationDependencies,
  registration: RegistrationRecord,
  url: string,
): Promise<Requested> {
  const { host, store, chains, keyStore, approvals, sync, announce } = deps;
  const { chainRid, accountId, application } = registration;
  const [address, ...others] = application.signers;
  if (
    !address ||
    others.length > 0 ||
    signerKind(address) !== 'evm' ||
    !(await keyStore.held()).has(address)
  ) {
    throw new RegistrationError(
      "An auth server opens an account for one of this wallet's EVM keys. Choose one.",
    );
  }
  const server = new AuthServer(url, host.fetch);
  const message = await server.challengeFor(address);

  const facts = { ...NO_FACTS, wallet: await walletFacts(store, chainRid) };
  const review: Review = {
    chainRid,
    effects: [
      {
        sentence: `Sign a message for an auth server, so that it opens an account for ${signerInWords(address, facts)}`,
        details: [
          { label: 'Server', kind: 'text', value: visible(server.url) },
          ...message.split('\n').map(
            (line, i): Detail => ({
              label: i === 0 ? 'Message' : `Line ${i + 1}`,
              kind: 'text',
              value: visible(line),
            }),
          ),
        ],
      },
    ],
    warnings: [
      {
        code: 'server-message',
        severity: 'caution',
        message:
          'The server chose this message. It moves nothing on a Chromia chain, but a signature can serve as a sign-in elsewhere, so read it.',
      },
    ],
    signers: [partyOf(address, facts)],
    deadline: null,
    operations: [],
  };
  return approvals.ask({
    digest: hash('sha256', message).toUpperCase(),
    review,
    lapsesAt: host.clock.now() + LIFETIME_MS,
    target: async () => ({ kind: 'chain', chain: await chains.view(chainRid) }),
    async execute() {
      await checkNoDeposit(await chains.open(chainRid), accountId);
      await server.register(await keyStore.signMessage(address, message));
      await store.registrations.save(registration);
      announce('registration');
      void sync.refresh(chainRid);
      return { kind: 'registration', account: { chainRid, accountId } };
    },
  });
}
