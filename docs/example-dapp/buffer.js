import { Buffer } from 'buffer/';

// Chromia's clients were written for Node, and look for these as they load.
Object.assign(globalThis, { Buffer, global: globalThis });
