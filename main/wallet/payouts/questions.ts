import type { Choice, Question } from '../../../shared/contract/payouts.ts';

/** Further ones come up as these are answered. */
const MAX_OPEN = 12;

/** What a reading of a sheet asks the user. An answer is kept under its question's words, and lapses if they change. */
export class Questions {
  readonly asked: Question[] = [];
  readonly #answers: ReadonlyMap<string, string>;
  #open = 0;

  constructor(answers: ReadonlyMap<string, string>) {
    this.#answers = answers;
  }

  /** Gives the answer, if there is one yet. With no answers on offer, only a corrected sheet gets past it. */
  ask<Answer extends string>(text: string, ...answers: Answer[]): Answer | null {
    const answer = answers.find((each) => each === this.#answers.get(text)) ?? null;
    const options = answers.map((each) => ({ label: each, choice: { question: text, answer: each } }));
    this.#add({ text, options, answer });
    return answer;
  }

  /** For what is settled by the choice of a worksheet or of a column's role, and is then no longer asked. */
  offer(text: string, options: [label: string, Choice][]): void {
    this.#add({ text, options: options.map(([label, choice]) => ({ label, choice })), answer: null });
  }

  #add(question: Question): void {
    if (question.answer !== null || this.#open++ < MAX_OPEN) this.asked.push(question);
  }
}
