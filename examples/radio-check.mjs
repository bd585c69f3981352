// Sends a radio check to the desk's first group through the local API, and prints each member's status.
//
//   mcdata serve --json                   prints the origin and the token
//   node radio-check.mjs ORIGIN TOKEN

const [origin, token] = process.argv.slice(2);

async function command(body) {
  const headers = { Authorization: `Bearer ${token}` };
  const response = await fetch(`${origin}/api/command`, { method: 'POST', headers, body: JSON.stringify(body) });
  if (!response.ok) throw new Error(`${response.status} ${await response.text()}`);
  return (await response.json()).value;
}

const { desk } = await command({ command: 'session' });
const to = { kind: 'group', id: desk.groups[0].id };
const item = await command({ command: 'send-text', to, text: 'Radio check', wanted: 'delivery' });

let recipients;
const deadline = Date.now() + 30_000;
do {
  await new Promise((resolve) => setTimeout(resolve, 200));
  recipients = await command({ command: 'recipients', item: item.key });
} while (recipients.some(({ status }) => status === 'no-report') && Date.now() < deadline);

recipients.sort((one, other) => one.user.localeCompare(other.user));
for (const { user, status } of recipients) console.log(user, status);
