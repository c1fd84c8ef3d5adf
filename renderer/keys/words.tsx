import './keys.css';

export function Words({ words }: { words: string[] }) {
  return (
    <ol aria-label="Recovery phrase" className="words">
      {[...words.entries()].map(([position, word]) => (
        <li key={position}>{word}</li>
      ))}
    </ol>
  );
}
