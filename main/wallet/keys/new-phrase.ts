import { LatchkeyError } from '../../../shared/errors.ts';
import { generatePhrase, type Phrase, wordsIn } from '../../vault/phrase.ts';
import type { Random } from '../../vault/sealing.ts';
import { ENGLISH } from '../../vault/wordlist.ts';

const WORDS_ASKED = 3;

export class PhraseCheckError extends LatchkeyError {
  override name = 'PhraseCheckError';
}

/** A phrase on show, which is stored only once the user proves to have written it down. */
export interface NewPhrase {
  phrase: Phrase;
  words: string[];
  asks: number[];
}

export function beginPhrase(random: Random): NewPhrase {
  const phrase = generatePhrase(random);
  const words = phrase.words.split(' ');
  // One word of each third, so that a card copied only in part does not pass.
  const stretch = words.length / WORDS_ASKED;
  const asks = [...random(WORDS_ASKED)].map((byte, i) => i * stretch + (byte % stretch));
  return { phrase, words, asks };
}

export function checkAnswers(shown: NewPhrase | undefined, answers: string[]): Phrase {
  if (!shown) throw new PhraseCheckError('No new phrase is waiting. Start again to get one.');
  const wrong = shown.asks.find(
    (position, i) => ENGLISH.find(wordsIn(answers[i] ?? '').join(' ')) !== shown.words[position],
  );
  if (wrong === undefined) return shown.phrase;
  throw new PhraseCheckError(`That is not word ${wrong + 1}. Check what you wrote down against the phrase.`);
}
