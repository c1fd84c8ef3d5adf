import { readFileSync, writeFileSync } from 'node:fs';
import * as z from 'zod/mini';

const VERSION = 1;
const FIRST_SIZE = { width: 1180, height: 780 };
export const SMALLEST_SIZE = { width: 900, height: 540 };

const Bounds = z.object({ x: z.int(), y: z.int(), width: z.int(), height: z.int() });
type Bounds = z.output<typeof Bounds>;

const WindowState = z.object({ bounds: Bounds, maximized: z.boolean() });
type WindowState = z.output<typeof WindowState>;

/**
 * Where the window opens: where it last was, if that is still on one of these work areas, and else in the middle of
 * the first. It is shrunk and moved to lie wholly inside.
 */
export function placeWindow(file: string, workAreas: [Bounds, ...Bounds[]]): WindowState {
  const state = z.extend(WindowState, { version: z.literal(VERSION) }).safeParse(stored(file)).data;
  if (state) {
    const { bounds, maximized } = state;
    const area = workAreas.reduce((a, b) => (overlap(bounds, b) > overlap(bounds, a) ? b : a));
    if (overlap(bounds, area) > 0) return { bounds: fitted(bounds, area), maximized };
  }

  const [first] = workAreas;
  const x = first.x + Math.round((first.width - FIRST_SIZE.width) / 2);
  const y = first.y + Math.round((first.height - FIRST_SIZE.height) / 2);
  return { bounds: fitted({ x, y, ...FIRST_SIZE }, first), maximized: false };
}

function overlap(a: Bounds, b: Bounds): number {
  const width = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x);
  const height = Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y);
  return Math.max(width, 0) * Math.max(height, 0);
}

function fitted(bounds: Bounds, area: Bounds): Bounds {
  const within = (value: number, least: number, most: number) => Math.min(Math.max(value, least), most);
  const width = within(bounds.width, SMALLEST_SIZE.width, area.width);
  const height = within(bounds.height, SMALLEST_SIZE.height, area.height);
  return {
    x: within(bounds.x, area.x, area.x + area.width - width),
    y: within(bounds.y, area.y, area.y + area.height - height),
    width,
    height,
  };
}

export function saveWindowState(file: string, state: WindowState): void {
  if (z.object({ version: z.int().check(z.gt(VERSION)) }).safeParse(stored(file)).success) return;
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
