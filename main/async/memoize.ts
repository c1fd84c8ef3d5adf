/** Questions with the same key share one answer. */
export function memoize<Question, Answer>(
  ask: (question: Question) => Answer,
  keyOf: (question: Question) => unknown = (question) => question,
): (question: Question) => Answer {
  const answers = new Map<unknown, Answer>();
  return (question) => {
    const key = keyOf(question);
    const answer = answers.get(key) ?? ask(question);
    answers.set(key, answer);
    return answer;
  };
}

/** The same, for as long as the question is in use elsewhere. It must not be changed meanwhile. */
export function memoizeWeakly<Question extends object, Answer>(ask: (question: Question) => Answer) {
  const answers = new WeakMap<Question, Answer>();
  return (question: Question): Answer => {
    const answer = answers.get(question) ?? ask(question);
    answers.set(question, answer);
    return answer;
  };
}
