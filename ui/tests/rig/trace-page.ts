import { expect, type Locator, type Page } from '@playwright/test';

/** The Trace screen, in a tester's words. */
export class TracePage {
  readonly ladder: Locator;
  readonly arrows: Locator;
  readonly lifelines: Locator;
  readonly search: Locator;
  readonly state: Locator;
  readonly message: Locator;
  readonly fields: Locator;
  readonly octets: Locator;
  /** The highlighted octets, as characters. */
  readonly marked: Locator;
  readonly remarks: Locator;
  readonly #page: Page;

  constructor(page: Page) {
    this.#page = page;
    this.ladder = page.getByRole('grid', { name: 'Ladder' });
    this.arrows = this.ladder.getByRole('row');
    this.lifelines = page.getByRole('list', { name: 'Lifelines' }).getByRole('listitem');
    this.search = page.getByRole('searchbox', { name: 'Search the trace' });
    this.state = page.getByRole('group', { name: 'State of the trace' });
    this.message = page.getByRole('region', { name: 'Message', exact: true });
    this.fields = page.getByRole('grid', { name: 'Fields' });
    this.octets = page.getByRole('grid', { name: 'Octets' });
    this.marked = this.octets.locator('.ascii .marked');
    this.remarks = page.getByRole('list', { name: 'Remarks' });
    this.#page = page;
  }

  arrow(text: string | RegExp): Locator {
    return this.arrows.filter({ hasText: text }).first();
  }

  async markedText(): Promise<string> {
    return (await this.marked.allTextContents()).join('');
  }

  async press(name: string): Promise<void> {
    await this.#page.getByRole('main').getByRole('button', { name, exact: true }).click();
  }

  /** Waits for an export to end, and gives the file's path. */
  async saved(ending: string): Promise<string> {
    const outcome = this.#page.getByRole('status', { name: 'Outcome' });
    await expect(outcome).toContainText(ending);
    return (await outcome.innerText()).replace('Saved as', '').trim();
  }

  async decode(text: string): Promise<void> {
    await this.#page.getByLabel('Hex, base64 or a SIP message').fill(text);
    await this.press('Decode');
  }
}
