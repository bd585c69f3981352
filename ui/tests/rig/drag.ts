import type { Locator } from '@playwright/test';

/** Fires one step of dragging a file from outside the browser. */
export async function dragFile(target: Locator, type: 'dragover' | 'drop', name: string) {
  await target.evaluate(
    (element, drag) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File(['Content'], drag.name));
      const { x, y, width, height } = element.getBoundingClientRect();
      const centre = { clientX: x + width / 2, clientY: y + height / 2 };
      element.dispatchEvent(new DragEvent(drag.type, { dataTransfer, bubbles: true, ...centre }));
    },
    { type, name },
  );
}
