import { isTauri } from '@tauri-apps/api/core';
import { browserTransport } from './browser';
import type { Command, Reply, ReplyTo } from './protocol';
import { tauriTransport } from './tauri';

export const transport = isTauri() ? tauriTransport() : browserTransport();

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
