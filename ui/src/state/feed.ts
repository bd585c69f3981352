import { onMount } from 'svelte';
import { transport } from '../bridge';
import type { Event, Item, Problem, Progress } from '../bridge/protocol';

export interface Follower {
  /** Load everything: events may have been missed, or none has been seen yet. */
  load?(): void;
  item?(item: Item): void;
  progress?(progress: Progress): void;
  sessionChanged?(): void;
  /** An error that belongs to no item. */
  error?(problem: Problem): void;
  /** Events have stopped, until the next `load`. */
  lost?(problem: Problem): void;
}

const followers = new Set<Follower>();

function route(event: Event, follower: Follower): void {
  if (event.event === 'item') follower.item?.(event.item);
  else if (event.event === 'progress') follower.progress?.(event);
  else if (event.event === 'session-changed') follower.sessionChanged?.();
  else if (event.event === 'missed') follower.load?.();
  else if (event.event === 'error' && event.id === null) follower.error?.(event);
}

/** Opens the one stream of events. `root` follows it for as long as the page lives. */
export function openFeed(root: Follower): void {
  followers.add(root);
  transport.subscribe({
    opened: () => followers.forEach((follower) => follower.load?.()),
    event: (event) => followers.forEach((follower) => route(event, follower)),
    lost: (problem) => followers.forEach((follower) => follower.lost?.(problem)),
  });
}

/** Loads, then follows events, for as long as the component being set up is on screen. */
export function follow(follower: Follower): void {
  onMount(() => {
    followers.add(follower);
    follower.load?.();
    return () => followers.delete(follower);
  });
}
