import type {
  AliasId,
  ConversationId,
  Party,
  Priority,
  Quote,
  UserId,
  Via,
  Wanted,
} from '../../bridge/protocol';
import { isAddress, isGroupOrUnit } from '../party';

/** What a reply answers, and so where it goes. */
export interface Answered extends Omit<Quote, 'key'> {
  party: Party;
  conversation: ConversationId;
}

/** All that a draft has but its words and files. Times are in seconds. */
export interface Choices {
  /** Besides the draft's own party or incident. */
  also: Party[];
  replyTo: Answered | null;
  /** The conversation that it continues, or null for a new one. It is fixed as the draft begins. */
  thread: ConversationId | null | undefined;
  /** Null for the user's own name. It too is fixed as the draft begins. */
  role: AliasId | null | undefined;
  priority: Priority;

  /** Undefined follows the setting. */
  wanted: Wanted | null | undefined;
  needsReply: boolean;
  replyDeadline: number | null;
  replyChases: number;

  /** The members who get its files. Null for the whole group. */
  only: UserId[] | null;
  mandatory: boolean;
  reports: boolean;
  /** Null leaves it to the network. */
  availableFor: number | null;
  /** Null leaves it to the desk. */
  via: Via | null;
  requestedPriority: number | null;
  /** It needs reports. */
  deadline: number | null;
  chases: number;
}

type Check = (value: unknown) => boolean;

const isText: Check = (value) => typeof value === 'string';
const isNumber: Check = (value) => typeof value === 'number';
const isFlag: Check = (value) => typeof value === 'boolean';
const orNull = (check: Check) => (value: unknown) => value === null || check(value);
const listOf = (check: Check) => (value: unknown) => Array.isArray(value) && value.every(check);
const oneOf = (values: unknown[]) => (value: unknown) => values.includes(value);

const isAnswered: Check = (value) => {
  const { id, party, conversation, sender, excerpt } = Object(value) as Record<string, unknown>;
  return (
    isGroupOrUnit(party) &&
    [id, conversation].every(isText) &&
    [sender, excerpt].every(orNull(isText))
  );
};

/** Each choice's usual value, and what a stored one must be. */
const FORM: { [Name in keyof Choices]: [Choices[Name], Check] } = {
  also: [[], listOf(isAddress)],
  replyTo: [null, isAnswered],
  thread: [undefined, orNull(isText)],
  role: [undefined, orNull(isText)],
  priority: ['normal', oneOf(['imminent-peril', 'emergency'])],
  wanted: [undefined, oneOf([null, 'delivery', 'read', 'both'])],
  needsReply: [false, isFlag],
  replyDeadline: [null, isNumber],
  replyChases: [0, isNumber],
  only: [null, listOf(isText)],
  mandatory: [false, isFlag],
  reports: [true, isFlag],
  availableFor: [null, isNumber],
  via: [null, oneOf(['http', 'media', 'signalling'])],
  requestedPriority: [null, isNumber],
  deadline: [null, isNumber],
  chases: [0, isNumber],
};

/** Whatever is missing or malformed takes its usual value. */
export function readChoices(stored: Record<string, unknown> = {}): Choices {
  const read = Object.entries(FORM).map(([name, [usual, check]]) => [
    name,
    check(stored[name]) ? stored[name] : structuredClone(usual),
  ]);
  return Object.fromEntries(read) as Choices;
}

/** Those that are not as usual, so that an untouched draft stores nothing. */
export function writeChoices(choices: Choices): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(choices).filter(
      ([name, value]) => JSON.stringify(value) !== JSON.stringify(FORM[name as keyof Choices][0]),
    ),
  );
}
