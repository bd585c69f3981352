import { expect, type Locator, type Page } from '@playwright/test';
import { PASSWORD, type Address } from './lab';

/** The connection assistant, and the tab in which the user signs in. */
export class AssistantPage {
  readonly verdict: Locator;
  readonly steps: Locator;
  readonly #page: Page;

  constructor(page: Page) {
    this.#page = page;
    this.verdict = page.getByRole('heading', { level: 1 });
    this.steps = page.getByRole('list', { name: 'Steps' });
  }

  step(name: string): Locator {
    return this.steps.getByRole('listitem', { name, exact: true });
  }

  async press(name: string): Promise<void> {
    await this.#page.getByRole('main').getByRole('button', { name, exact: true }).click();
  }

  /** Fills in the form, which is already open, and sets the checkup going. */
  async join({ address, caFile }: Address): Promise<void> {
    await this.#page.getByLabel('Network address').fill(address);
    if (caFile !== undefined) {
      const field = this.#page.getByLabel('Certificate authority file');
      if (await field.isHidden()) await this.press('Advanced');
      await field.fill(caFile);
    }
    await this.press('Connect');
  }

  async openSignIn(): Promise<Page> {
    const [tab] = await Promise.all([
      this.#page.context().waitForEvent('page'),
      this.steps.getByRole('link', { name: 'Open the sign-in page' }).click(),
    ]);
    return tab;
  }

  /** Signs in on the lab's own page. `user` is the start of an ID, such as "desk". */
  async signIn(user = 'desk'): Promise<void> {
    const tab = await this.openSignIn();
    await signInToLab(tab, user);
    await expect(this.step('Sign-in')).toContainText(/Passed|Warning/);
    await tab.close();
  }

  /** Waits for every step to pass, and goes on to the desk. */
  async finish(): Promise<void> {
    await expect(this.verdict).toHaveText(/^The connection works/);
    await this.press('Done');
    await expect(this.verdict).toHaveText('Dispatch');
  }
}

export async function signInToLab(tab: Page, user: string): Promise<void> {
  await tab.getByLabel('User').fill(user);
  await tab.getByLabel('Password').fill(PASSWORD);
  await tab.getByRole('button', { name: 'Sign in' }).click();
}
