import { expect, type Locator, type Page } from '@playwright/test';

type View = 'Files' | 'Texts' | 'Inquiry' | 'Units' | 'Compliance' | 'Overview' | 'Emergency log';

/** The History screen, in the words that a supervisor would use for it. */
export class HistoryPage {
  readonly files: Locator;
  readonly search: Locator;
  readonly chips: Locator;
  readonly overdue: Locator;
  readonly outcome: Locator;
  /** In the report dialog. */
  readonly result: Locator;
  readonly #page: Page;

  constructor(page: Page) {
    this.#page = page;
    this.files = this.rows('Sent files');
    this.search = page.getByRole('search').getByRole('searchbox');
    this.chips = page.getByRole('group', { name: 'Active filters' }).getByTitle('Remove');
    this.overdue = page.getByRole('group', { name: 'Overdue' });
    this.outcome = page.getByRole('status', { name: 'Outcome' });
    this.result = page.getByRole('status', { name: 'Result' });
  }

  rows(list: string): Locator {
    return this.#page.getByRole('grid', { name: list, exact: true }).getByRole('row');
  }

  figures(name: string): Locator {
    return this.#page.getByRole('group', { name }).getByRole('definition');
  }

  bars(chart: string): Locator {
    return this.#page.getByRole('region', { name: chart }).getByRole('listitem');
  }

  async show(name: View): Promise<void> {
    await this.#page
      .getByRole('main')
      .getByRole('navigation')
      .getByRole('button', { name })
      .click();
  }

  /** Chooses under "More filters". */
  async filter(name: string, option: string): Promise<void> {
    await this.#page.getByRole('button', { name: 'More filters' }).click();
    await this.#page.getByRole('combobox', { name, exact: true }).selectOption({ label: option });
    await this.#page.keyboard.press('Escape');
  }

  async export(format: string): Promise<string> {
    await this.#page.getByRole('button', { name: 'Export' }).click();
    await this.#page.getByRole('button', { name: format }).click();
    return this.saved();
  }

  /** Presses a button of the open report dialog, and gives the path of what it saved. */
  async saveFromDialog(what: 'report' | 'evidence'): Promise<string> {
    await this.#page.getByRole('button', { name: `Save the ${what}` }).click();
    const saved = this.result.getByText(what === 'report' ? /\.html$/ : /\.zip$/);
    return (await saved.innerText()).replace('Saved as', '').trim();
  }

  /** Waits to be told where something was saved, and gives that path. */
  async saved(): Promise<string> {
    await expect(this.outcome).toContainText('Saved as');
    const path = (await this.outcome.innerText()).replace('Saved as', '').trim();
    await this.outcome.getByRole('button', { name: 'Dismiss' }).click();
    return path;
  }
}
