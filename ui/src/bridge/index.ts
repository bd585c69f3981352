import { isTauri } from '@tauri-apps/api/core';
import { browserTransport } from './browser';
import type { Command, Reply } from './protocol';
import { tauriTransport } from './tauri';

export const transport = isTauri() ? tauriTransport() : browserTransport();

/** The reply to each command that has more to say than `done`. */
interface ReplyTo {
  session: 'session';
  parties: 'parties';
  conversations: 'conversations';
  items: 'items';
  item: 'item';
  outbox: 'items';
  history: 'items';
  recipients: 'recipients';
  reports: 'reports';
  'send-text': 'item';
  'send-file': 'item';
  draft: 'text';
  thumbnail: 'thumbnail';
  emergencies: 'emergencies';
  'emergency-log': 'log';
  units: 'units';
  'lab-units': 'lab-units';
  'read-map': 'text';
  'release-log': 'releases';
  'deferred-list': 'items';
  find: 'found';
  spread: 'spread';
  'unit-record': 'unit-record';
  overview: 'overview';
  episodes: 'episodes';
  names: 'names';
  export: 'file';
  'incident-report': 'file';
  verify: 'verification';
  backup: 'text';
  diagnostics: 'file';
  'archive-status': 'archive-status';
  overdue: 'items';
  'lately-released': 'items';
  'fill-in': 'count';
  faults: 'faults';
  broadcast: 'broadcast';
  trace: 'trace';
  'trace-message': 'decoded';
  'export-trace': 'file';
  decode: 'decoding';
  suite: 'suite';
  'export-suite': 'file';
}

export type Question = Extract<Command, { command: keyof ReplyTo }>;
type Values = { [R in Reply as R['reply']]: R extends { value: infer V } ? V : never };
export type Answer<Q extends Question> = Values[ReplyTo[Q['command']]];

/** Runs a command for its answer. Give a rejection to `toProblem`. */
export async function ask<Q extends Question>(question: Q): Promise<Answer<Q>> {
  const reply = await transport.execute(question);
  return (reply as { value: unknown }).value as Answer<Q>;
}

/** Runs a command for its effect, which comes back as events. */
export async function tell(command: Command): Promise<void> {
  await transport.execute(command);
}
