import { test as base, expect } from '@playwright/test';
import { AssistantPage } from './assistant-page';
import { ConsolePage } from './console-page';
import { HistoryPage } from './history-page';
import { Lab, NETWORK } from './lab';
import { watchPolicy } from './policy';
import { Sandbox } from './sandbox';
import { TracePage } from './trace-page';

interface Fixtures {
  sandbox: Sandbox;
  /** An option: further TOML for the lab's network. */
  labRules: string;
  /** Running. */
  lab: Lab;
  /** Not yet started. */
  app: ConsolePage;
  /** Signed in to `lab` as the duty officer, with North open. */
  desk: ConsolePage;
  /** As `desk`, but by the lab's address and its sign-in page. It needs `SIGN_IN` among the rules. */
  joined: ConsolePage;
  assistant: AssistantPage;
  history: HistoryPage;
  wire: TracePage;
}

export const test = base.extend<Fixtures>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from the pattern.
  async sandbox({}, use, info) {
    const sandbox = new Sandbox();
    await use(sandbox);
    if (info.status !== info.expectedStatus) await info.attach('programs', { body: sandbox.log });
    await sandbox.clear();
  },

  labRules: ['', { option: true }],

  async context({ context }, use) {
    const violations = await watchPolicy(context);
    await use(context);
    expect(violations, 'violations of the content security policy').toEqual([]);
  },

  async lab({ sandbox, labRules }, use) {
    const lab = new Lab(sandbox, `${NETWORK}\n${labRules}`);
    await lab.start();
    await use(lab);
  },

  async app({ sandbox, page }, use) {
    const faults: string[] = [];
    page.on('pageerror', (error) => faults.push(error.message));
    await use(new ConsolePage(page, sandbox));
    expect(faults, 'uncaught errors').toEqual([]);
  },

  async desk({ app, lab }, use) {
    await app.start(lab.profile('desk'));
    await app.connected();
    await use(app);
  },

  async joined({ app, assistant, lab }, use) {
    await app.start();
    await app.button('Set up a connection').click();
    await assistant.join(lab.address);
    await assistant.signIn();
    await assistant.finish();
    await app.connected();
    await use(app);
  },

  async assistant({ page }, use) {
    await use(new AssistantPage(page));
  },

  async history({ page }, use) {
    await use(new HistoryPage(page));
  },

  async wire({ page }, use) {
    await use(new TracePage(page));
  },
});

export { expect };
