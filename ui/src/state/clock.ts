import { createSubscriber } from 'svelte/reactivity';

const subscribe = createSubscriber((update) => {
  let timer: number;
  const tick = () => {
    update();
    timer = window.setTimeout(tick, 1000 - (Date.now() % 1000));
  };
  timer = window.setTimeout(tick);
  return () => clearTimeout(timer);
});

/** The time in milliseconds. Whatever reads it is drawn again on each whole second. */
export function now(): number {
  subscribe();
  return Date.now();
}
