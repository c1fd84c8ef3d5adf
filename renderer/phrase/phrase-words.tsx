import './phrase.css';

export function PhraseWords({ words }: { words: string[] }) {
  return (
    <ol aria-label="Recovery phrase" className="phrase-words">
      {[...words.entries()].map(([position, word]) => (
        <li key={position}>{word}</li>
      ))}
    </ol>
  );
}
