import type { Pin } from './pins';
import type { Viewport } from './plot';

/** Where a pin's name goes. One with no room shows only under the pointer. */
export type Side = 'right' | 'left' | 'none';

/** In rem. Estimated, since measuring each label would lay the page out on every move. */
const LETTER = 0.38;
const ALARM_LETTER = 0.46;
const TIME_LETTERS = 6;
const HALF_HEIGHT = 0.6;
const HALF_SHAPE = 0.4;
const OFFSET = 0.75;
const PADDING = 0.9;
const ALWAYS_NAMED = 3;

interface Box {
  left: number;
  right: number;
  middle: number;
}

function overlap(a: Box, b: Box): boolean {
  return a.left < b.right && b.left < a.right && Math.abs(a.middle - b.middle) < 2 * HALF_HEIGHT;
}

function widthOf({ name, note, at, alarm }: Pin): number {
  const letters = name.length + (note?.length ?? 0) + (at === null ? 0 : TIME_LETTERS);
  return PADDING + letters * (alarm === null ? LETTER : ALARM_LETTER);
}

/** Gives earlier pins first choice. The first few alarms are named whatever that covers: more would cover each other. */
export function placeLabels(pins: Pin[], { pointOf, width, rem }: Viewport): Map<string, Side> {
  const spots = pins.map((pin) => {
    const { x, y } = pointOf(pin.position);
    return { pin, x: x / rem, middle: y / rem };
  });
  const taken = spots.map(({ x, middle }): Box => ({
    left: x - HALF_SHAPE,
    right: x + HALF_SHAPE,
    middle,
  }));

  const sides = new Map<string, Side>();
  for (const [index, { pin, x, middle }] of spots.entries()) {
    const reach = OFFSET + widthOf(pin);
    const boxes = {
      right: { left: x + OFFSET, right: x + reach, middle },
      left: { left: x - reach, right: x - OFFSET, middle },
    };
    const free = (['right', 'left'] as const).find(
      (side) =>
        boxes[side].left >= 0 &&
        boxes[side].right <= width / rem &&
        taken.every((box) => !overlap(box, boxes[side])),
    );
    const inward = boxes.right.right > width / rem ? 'left' : 'right';
    const side = free ?? (pin.alarm !== null && index < ALWAYS_NAMED ? inward : 'none');
    if (side !== 'none') taken.push(boxes[side]);
    sides.set(pin.key, side);
  }
  return sides;
}
