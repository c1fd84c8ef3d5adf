import { type AccountRef, refOf, sameAccount } from '../../../shared/contract/call.ts';
import type { Leaked, RescuePurpose } from '../../../shared/contract/rescue.ts';
import { Cause, LatchkeyError } from '../../../shared/errors.ts';
import type { SignerId } from '../../../shared/ids.ts';
import type { PhraseId } from '../../../shared/keys.ts';
import { unlessAborted } from '../../async/unless-aborted.ts';
import { ignoreNodeError } from '../../postchain/polling.ts';
import type { KeyRecord } from '../../store/tables/keys.ts';
import { checkNoLoginKey } from '../access/checks.ts';
import { readNames } from '../accounts/names.ts';
import type { Alarms } from '../alarms/alarms.ts';
import type { Calls } from '../calls.ts';
import { discoverKeys } from '../keys/scan.ts';
import type { RescueDependencies } from './dependencies.ts';
import { PATIENCE_MS } from './each-chain.ts';
import { findLooseEnds } from './loose-ends.ts';
import { changeOrder, RescueError } from './orders.ts';
import { planRescue, planRotation, type RescuePlan } from './planning.ts';
import { planRequest } from './request.ts';
import type { Rescues } from './rescues.ts';

const NEW_PHRASE_MS = 3_600_000;

interface Dependencies extends RescueDependencies {
  rescues: Rescues;
  alarms: Alarms;
  /** Disconnects the apps that were given these accounts or keys. */
  revokeApps(accounts: AccountRef[], keys: SignerId[]): Promise<void>;
}

class NothingToRescueError extends LatchkeyError {
  override name = Cause.nothingToRescue;

  constructor() {
    super('Nothing is left to rescue: every chain answered, and no leaked key can act for an account there.');
  }
}

const phraseOf = ({ origin }: KeyRecord) => (origin.kind === 'derived' ? origin.phraseId : null);

export function rescueCalls(deps: Dependencies): Calls<'rescue', 'rescue.steps'> {
  const { store, keyStore, approvals, transactions, rescues, host } = deps;
  const searches = new Map<PhraseId, Promise<unknown>>();
  const phrasesAmong = (leaked: Leaked) => keyStore.summary.phrases.filter((id) => leaked.includes(id));

  /** A thief has every key of a phrase, also those that this wallet has not derived or has removed. */
  function search(phrase: PhraseId): Promise<unknown> {
    const found =
      searches.get(phrase) ??
      keyStore
        .change((vault) => discoverKeys(deps, vault, [phrase], { includeRemoved: true }))
        .catch(ignoreNodeError);
    searches.set(phrase, found);
    return found;
  }

  async function ask(purpose: RescuePurpose, plan: RescuePlan, leaked: Leaked, beside?: () => Promise<void>) {
    const execute = async () => {
      await Promise.all([rescues.begin(purpose, leaked, plan.steps), beside?.()]);
      return { kind: purpose };
    };
    return approvals.ask(
      planRequest(plan, { nameOf: await readNames(store), now: host.clock.now(), execute }),
    );
  }

  return {
    async 'rescue.hasUnusedPhrase'({ leaked }) {
      const [{ madePhrase }, keys, accounts] = await Promise.all([
        store.preferences.all(),
        store.keys.list(),
        store.accounts.list(),
      ]);
      if (!madePhrase || host.clock.now() - madePhrase.at > NEW_PHRASE_MS) return false;
      const { id: phrase } = madePhrase;
      const isUsed = ({ id, isLeaked }: KeyRecord) =>
        isLeaked || leaked.includes(id) || accounts.some(({ signers }) => signers.includes(id));
      const isNewest = phrase === keyStore.summary.phrases.at(-1) && !leaked.includes(phrase);
      return isNewest && !keys.some((key) => phraseOf(key) === phrase && isUsed(key));
    },

    async 'rescue.search'({ leaked }) {
      searches.clear();
      await Promise.all(phrasesAmong(leaked).map(search));
    },

    async 'rescue.request'({ leaked: named, account }) {
      const leaked = [...new Set([...(await store.rescues.leaks()), ...named])];
      if (leaked.length === 0) throw new RescueError('Choose the key or the phrase that has leaked.');
      // What a slow search finds later shows in the checklist.
      const slow = () => new RescueError('The search takes too long.');
      await unlessAborted(
        Promise.all(phrasesAmong(leaked).map(search)),
        AbortSignal.timeout(PATIENCE_MS),
        slow,
      ).catch(ignoreNodeError);
      searches.clear();

      const keys = (await store.keys.list()).filter((key) =>
        leaked.some((id) => id === key.id || id === phraseOf(key)),
      );
      const phrase = keyStore.summary.phrases.at(-1);
      if (!phrase || leaked.includes(phrase) || keys.some((key) => phraseOf(key) === phrase))
        throw new RescueError(
          'The new keys need a recovery phrase that has not leaked. Make one under Access → Keys, then try again.',
        );
      const ids = keys.map(({ id }) => id);
      const plan = await planRescue(deps, new Set(ids), phrase, account);
      if (named.length + plan.steps.length + plan.unreached.length === 0) throw new NothingToRescueError();
      const answered = plan.steps.filter(({ remedy }) => remedy.kind !== 'none');
      return ask('rescue', plan, leaked, async () => {
        await deps.revokeApps(plan.steps.map(refOf), ids);
        await deps.alarms.resolve(answered.map(refOf), ids);
      });
    },

    async 'rescue.rotate'({ account, descriptor }) {
      await checkNoLoginKey(descriptor, store);
      const held = await keyStore.held();
      if (!descriptor.signers.every((signer) => held.has(signer)))
        throw new RescueError('Other people must sign for their own keys, so change one account at a time.');
      return ask('rotation', await planRotation(deps, account, descriptor), []);
    },

    async 'rescue.propose'({ account }) {
      const record = (await store.rescues.list()).find(sameAccount(account));
      if (record?.state !== 'joint')
        throw new RescueError('That account waits for no proposal. Run the rescue again.');
      return transactions.requestOrder(changeOrder(account, record.remedy.changes));
    },

    'rescue.looseEnds': () => findLooseEnds(deps),
  };
}
