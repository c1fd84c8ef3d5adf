/** Every random choice of the fault suite follows from this, so that a failure can be had again. */
export const seed = Number(process.env.LATCHKEY_SEED ?? 1);

/** How often to do something: `short` in `npm test`, `long` in `npm run test:faults`. */
export const rounds = (short, long) => (process.env.LATCHKEY_LONG_FAULTS ? long : short);
