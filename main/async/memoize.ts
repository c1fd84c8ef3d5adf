/** Questions with the same key share one answer. */
export function memoize<Question, Answer>(
  ask: (question: Question) => Answer,
  keyOf: (question: Question) => unknown = (question) => question,
): (question: Question) => Answer {
  const answers = new Map<unknown, Answer>();
  return (question) => {
    const answer = answers.get(keyOf(question)) ?? ask(question);
    answers.set(keyOf(question), answer);
    return answer;
  };
}
