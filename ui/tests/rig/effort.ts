import type { Locator, Page } from '@playwright/test';

/** Counts what an act costs in keys and clicks. Typing names and words is free. */
export class Effort {
  #count = 0;
  readonly #page: Page;

  constructor(page: Page) {
    this.#page = page;
    // Playwright takes a moment to start catching the picker, which a key would outrun.
    page.on('filechooser', () => undefined);
  }

  /** What was spent since this was last asked. */
  spent(): number {
    const count = this.#count;
    this.#count = 0;
    return count;
  }

  async press(key: string): Promise<void> {
    this.#count += 1;
    await this.#page.keyboard.press(key);
  }

  async click(target: Locator): Promise<void> {
    this.#count += 1;
    await target.click();
  }

  /** It goes wherever the focus is, so that moving that is never free. */
  type(words: string): Promise<void> {
    return this.#page.keyboard.type(words);
  }

  /** Chooses files in the picker that `open` opens. */
  async choose(files: string[], open: () => Promise<void>): Promise<void> {
    const [chooser] = await Promise.all([this.#page.waitForEvent('filechooser'), open()]);
    this.#count += 1;
    await chooser.setFiles(files);
  }
}
