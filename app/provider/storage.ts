import { isInPage } from './notices.ts';

/** The part of the web's `Storage` that is used. */
export interface KeyValueStorage {
  getItem(name: string): string | null;
  setItem(name: string, value: string): void;
  removeItem(name: string): void;
}

declare const localStorage: KeyValueStorage;

/** A page's `localStorage`. A program, or a page that may store nothing, gets memory. */
export function defaultStorage(): KeyValueStorage {
  try {
    if (isInPage) return localStorage;
  } catch {
    // Reading the property is what a browser refuses.
  }
  const items = new Map<string, string>();
  return {
    getItem: (name) => items.get(name) ?? null,
    setItem: (name, value) => void items.set(name, value),
    removeItem: (name) => void items.delete(name),
  };
}
