import { readFileSync, writeFileSync } from 'node:fs';
import * as z from 'zod';

const VERSION = 1;
/** How much of the title bar must be on a screen for the window to be dragged back. */
const MIN_VISIBLE_PIXELS = 80;

const Bounds = z.object({ x: z.int(), y: z.int(), width: z.int().positive(), height: z.int().positive() });
type Bounds = z.output<typeof Bounds>;

const WindowState = z.object({ bounds: Bounds, maximized: z.boolean() });
type WindowState = z.output<typeof WindowState>;

/** Where the window last was, if that is still on one of these screens. */
export function loadWindowState(file: string, screens: Bounds[]): WindowState | undefined {
  const state = WindowState.extend({ version: z.literal(VERSION) }).safeParse(stored(file)).data;
  if (!state) return undefined;
  const { x, y, width } = state.bounds;
  const showsTitleBar = (screen: Bounds) =>
    x + width >= screen.x + MIN_VISIBLE_PIXELS &&
    x <= screen.x + screen.width - MIN_VISIBLE_PIXELS &&
    y >= screen.y &&
    y <= screen.y + screen.height - MIN_VISIBLE_PIXELS;
  return screens.some(showsTitleBar) ? state : undefined;
}

export function saveWindowState(file: string, state: WindowState): void {
  if (z.object({ version: z.int().gt(VERSION) }).safeParse(stored(file)).success) return;
  try {
    writeFileSync(file, JSON.stringify({ version: VERSION, ...state }));
  } catch {
    // The window then opens in the middle, which is no reason to hold up closing it.
  }
}

function stored(file: string): unknown {
  try {
    return JSON.parse(readFileSync(file, 'utf8'));
  } catch {
    return undefined;
  }
}
