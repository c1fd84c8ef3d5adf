import { readFileSync, writeFileSync } from 'node:fs';
import * as z from 'zod';

const VERSION = 1;
/** How much of the title bar must be on a screen for the window to be dragged back. */
const GRIP = 80;

const Bounds = z.object({ x: z.int(), y: z.int(), width: z.int().positive(), height: z.int().positive() });
type Bounds = z.output<typeof Bounds>;

const Place = z.object({ bounds: Bounds, maximized: z.boolean() });
type Place = z.output<typeof Place>;

/** Where the window last was, if that is still on one of these screens. */
export function recallPlace(file: string, screens: Bounds[]): Place | undefined {
  const place = Place.extend({ version: z.literal(VERSION) }).safeParse(stored(file)).data;
  if (!place) return undefined;
  const { x, y, width } = place.bounds;
  const holdsGrip = (screen: Bounds) =>
    x + width >= screen.x + GRIP &&
    x <= screen.x + screen.width - GRIP &&
    y >= screen.y &&
    y <= screen.y + screen.height - GRIP;
  return screens.some(holdsGrip) ? place : undefined;
}

export function rememberPlace(file: string, place: Place): void {
  if (z.object({ version: z.int().gt(VERSION) }).safeParse(stored(file)).success) return;
  try {
    writeFileSync(file, JSON.stringify({ version: VERSION, ...place }));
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
