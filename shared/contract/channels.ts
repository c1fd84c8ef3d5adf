// Apart from the contract, so that the preload can have them without loading zod into the window.
export const CALL_CHANNEL = 'latchkey:call';
export const CHANGE_CHANNEL = 'latchkey:change';
