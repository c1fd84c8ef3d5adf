import { loadFromCodeCache } from './code-cache.ts';

loadFromCodeCache();
void import('../main/store/worker.ts');
