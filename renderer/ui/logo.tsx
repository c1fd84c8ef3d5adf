export function Logo({ size }: { size: number }) {
  return (
    <svg aria-hidden="true" width={size} height={size} viewBox="32 32 448 448">
      <rect x={32} y={32} width={448} height={448} rx={104} fill="#0b6e66" />
      <g fill="none" stroke="#fff" strokeWidth={38} strokeLinecap="round" strokeLinejoin="round">
        <circle cx={216} cy={180} r={58} />
        <path d="M216 238v146h136v-46m-68 46v-30" />
      </g>
    </svg>
  );
}
