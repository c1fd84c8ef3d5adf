// npm runs this after it has installed the packages of a checkout, and before it packs one.
import { buildIfStale } from './bundle.js';

await buildIfStale();
