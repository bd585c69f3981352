import { readFileSync } from 'node:fs';
import { audit } from '../rig/audit';
import { expect, test } from '../rig/fixtures';

const TIME = '006b2d0000';
const ID = '0123456789abcdef0123456789abcdef';
const SIGNALLING = `01${TIME}${ID}${ID}`;

const sip = (body: string) =>
  [
    'MESSAGE sip:e1@mc.example SIP/2.0',
    'Via: SIP/2.0/TCP 127.0.0.1;branch=z9hG4bK1',
    'Subject: <img src=x onerror=alert(1)>',
    'Content-Type: text/plain',
    `Content-Length: ${body.length}`,
    '',
    body,
  ].join('\n');

test.beforeEach(async ({ desk, wire }) => {
  await desk.goTo('Trace');
  await wire.press('Decoder');
});

test('what is pasted is explained, as far as it can be read', async ({ page, wire }) => {
  await audit(page, 'the empty decoder');
  await wire.decode('zz top');
  await expect(page.getByRole('group', { name: 'Decoder' }).getByRole('alert')).toContainText(
    'cannot be decoded',
  );
  await audit(page, 'bad input');

  await wire.decode(SIGNALLING.replace(/../g, '0x$&, '));
  await expect(wire.fields).toContainText(/Conversation ID.*TS 24\.282 15\.2\.9/s);
  await wire.octets.locator('.hex [data-offset="30"]').click();
  await expect(wire.fields.getByRole('row', { selected: true })).toContainText('Message ID');
  await expect(wire.marked).toHaveCount(16);

  await wire.decode(Buffer.from(SIGNALLING.slice(0, 60), 'hex').toString('base64'));
  await expect(wire.remarks).toContainText(/Broken at offset \d+.*expected.*found/s);
  await expect(wire.octets.locator('.hex .flaw')).toBeVisible();
  await audit(page, 'a broken message');

  await wire.decode(sip('x'.repeat(120_000)));
  await expect(wire.fields).toContainText('<img src=x onerror=alert(1)>');
  await wire.octets.press('End');
  await expect(wire.octets.getByRole('row', { selected: true })).toBeInViewport();
  expect(await wire.octets.getByRole('row').count()).toBeLessThan(100);
  await audit(page, 'a long SIP message');
});

test('a file is read: an exported capture, one that is cut off, and a dump', async ({
  desk,
  page,
  sandbox,
  wire,
}) => {
  await wire.press('Messages');
  await wire.press('Export');
  await wire.press('For Wireshark (pcapng)');
  const capture = await wire.saved('.pcapng');
  await wire.press('Dismiss');
  await wire.press('Decoder');

  await desk.pick('Choose a file', capture);
  await expect(wire.message.getByRole('heading')).toHaveText('REGISTER');
  await desk.pick(
    'Choose a file',
    sandbox.file('cut.pcapng', readFileSync(capture).subarray(0, -30)),
  );
  await expect(page.getByRole('status', { name: 'Findings' })).toContainText('Cut off');
  await audit(page, 'a capture that is cut off');

  await desk.pick('Choose a file', sandbox.file('dump.txt', SIGNALLING));
  await expect(wire.fields).toContainText('Conversation ID');

  const filled = Buffer.concat([readFileSync(capture)], 5_000_000);
  await desk.pick('Choose a file', sandbox.file('largest.pcapng', filled));
  await expect(page.getByRole('status', { name: 'Findings' })).toContainText('largest.pcapng');
  await desk.pick('Choose a file', sandbox.file('huge.pcap', Buffer.alloc(5_000_001)));
  await expect(page.getByRole('alert')).toContainText('over 5 MB');
});
