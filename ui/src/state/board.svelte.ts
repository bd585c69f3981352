import type { Position, UserId } from '../bridge/protocol';

export type Column = 'name' | 'presence' | 'status' | 'role' | 'position' | 'lacks';

/** In degrees. `east` is the greater, and may count on past 180. */
export interface Area {
  north: number;
  south: number;
  east: number;
  west: number;
}

export function isInside(
  { north, south, east, west }: Area,
  { latitude, longitude }: Position,
): boolean {
  const eastward = (((longitude - west) % 360) + 360) % 360;
  return latitude >= south && latitude <= north && eastward <= east - west;
}

/** What the Units screen shows. It outlasts a look elsewhere. */
export class Board {
  search = $state('');
  order = $state.raw<{ by: Column; reversed: boolean }>({ by: 'name', reversed: false });
  area = $state.raw<Area | null>(null);
  selected = $state<UserId | null>(null);
  /** The screen has asked for positions by itself, which it does once. */
  hasLocated = false;

  sortBy(by: Column): void {
    this.order = { by, reversed: this.order.by === by && !this.order.reversed };
  }
}
