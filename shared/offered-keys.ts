import type { KeyRing, KeyView } from './contract/keys.ts';

/**
 * The keys that can be given lasting access, and the phrase for new ones. A phrase that holds no account comes last,
 * since it may be left from a rescue that was broken off, with its paper thrown away.
 */
export function offeredKeys({ keys, phrases }: KeyRing) {
  const phraseOf = ({ origin }: KeyView) => (origin.kind === 'derived' ? origin.phraseId : null);
  const sound = phrases.filter(({ isLeaked }) => !isLeaked);
  const inUse = sound.filter(({ id }) => keys.some((key) => phraseOf(key) === id && key.accounts > 0));
  const idle = inUse.length > 0 ? sound.filter((phrase) => !inUse.includes(phrase)) : [];
  const rankOf = (key: KeyView) => Number(idle.some(({ id }) => id === phraseOf(key)));
  return {
    keys: keys
      .filter(({ origin, isLeaked }) => origin.kind !== 'login' && !isLeaked)
      .sort((a, b) => rankOf(a) - rankOf(b)),
    phraseId: (inUse[0] ?? sound[0])?.id,
  };
}
