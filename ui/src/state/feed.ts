import { onMount } from 'svelte';
import { transport } from '../bridge';
import type { Event, Item, Problem, Progress } from '../bridge/protocol';

export type TextSessionEvent = Extract<Event, { event: 'session' }>;
export type PositionEvent = Extract<Event, { event: 'position' }>;

export interface Follower {
  /** Load everything: events may have been missed, or none has been seen yet. */
  load?(): void;
  /** Ask again for what no event tells of. */
  poll?(): void;
  item?(item: Item): void;
  progress?(progress: Progress): void;
  sessionChanged?(): void;
  textSession?(event: TextSessionEvent): void;
  emergenciesChanged?(): void;
  unitsChanged?(): void;
  position?(report: PositionEvent): void;
  incidentsChanged?(): void;
  suiteChanged?(): void;
  /** An error that belongs to no item. */
  error?(problem: Problem): void;
  /** Events have stopped, until the next `load`. */
  lost?(problem: Problem): void;
}

/** Events are handed on in batches, so that a flood costs one redraw a batch rather than one each. */
const BATCH_MS = 25;
/** A hidden web view stops its timers, so a full batch does not wait for one. */
const BATCH_SIZE = 500;

const followers = new Set<Follower>();
const batch: Event[] = [];

function route(event: Event, follower: Follower): void {
  if (event.event === 'item') follower.item?.(event.item);
  else if (event.event === 'progress') follower.progress?.(event);
  else if (event.event === 'session-changed') follower.sessionChanged?.();
  else if (event.event === 'session') follower.textSession?.(event);
  else if (event.event === 'emergencies-changed') follower.emergenciesChanged?.();
  else if (event.event === 'units-changed') follower.unitsChanged?.();
  else if (event.event === 'position') follower.position?.(event);
  else if (event.event === 'incidents-changed') follower.incidentsChanged?.();
  else if (event.event === 'suite-changed') follower.suiteChanged?.();
  else if (event.event === 'missed') follower.load?.();
  else if (event.event === 'error' && event.id === null) follower.error?.(event);
}

function deliver(): void {
  for (const event of batch.splice(0)) followers.forEach((follower) => route(event, follower));
}

function receive(event: Event): void {
  batch.push(event);
  if (batch.length === 1) setTimeout(deliver, BATCH_MS);
  else if (batch.length === BATCH_SIZE) deliver();
}

/** Opens the one stream of events. `root` follows it for as long as the page lives. */
export function openFeed(root: Follower): void {
  followers.add(root);
  transport.subscribe({
    opened: () => {
      batch.push({ event: 'missed' });
      deliver();
    },
    event: receive,
    lost: (problem) => {
      deliver();
      followers.forEach((follower) => follower.lost?.(problem));
    },
  });
}

/** Has everything loaded again, as it must be once the desk was closed and opened anew. */
export function reloadAll(): void {
  receive({ event: 'missed' });
}

/** Stands in for events, where the history on screen is not this desk's own. */
export function poll(): void {
  followers.forEach((follower) => follower.poll?.());
}

/** Loads, then follows events, for as long as the component being set up is on screen. */
export function follow(follower: Follower): void {
  onMount(() => {
    followers.add(follower);
    follower.load?.();
    return () => followers.delete(follower);
  });
}
