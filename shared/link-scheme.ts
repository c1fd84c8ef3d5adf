/** Apart from the links' parser, so that the launch does not wait for that. */
export const LINK_SCHEME = 'latchkey';
