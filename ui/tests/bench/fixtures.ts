import { execFileSync } from 'node:child_process';
import { test as base } from '../window/fixtures';

/**
 * For a script in the page. `until` gives the time once a frame with that element has been drawn.
 */
export const IN_PAGE = `
  const frame = () => new Promise(requestAnimationFrame);
  const find = (xpath) => document.evaluate(xpath, document, null, 9).singleNodeValue;
  const until = async (xpath) => {
    while (!find(xpath)?.checkVisibility({ visibilityProperty: true })) await frame();
    return new Promise(setTimeout).then(Date.now);
  };`;

export const MESSAGES = '//*[@aria-label="Messages"]';
/** The latest text to North and to South on a full desk. */
export const LATEST = {
  North: `${MESSAGES}//article[contains(., "line 1000000.")]`,
  South: `${MESSAGES}//article[contains(., "line 990001.")]`,
};

export const test = base.extend<{ fullDesk: string[] }>({
  /** The arguments that open a desk with a million texts and a million recipient rows. */
  async fullDesk({ lab, sandbox }, use) {
    const program = process.env.MCDATA_MEASURE;
    if (!program) throw new Error('Run this by `cargo xtask bench`.');
    execFileSync(program, ['full-desk', sandbox.path('desk')]);
    execFileSync('sync');
    await use(['--profile', lab.profile('desk')]);
  },
});
