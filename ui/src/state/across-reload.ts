import { onMount } from 'svelte';
import { session } from './session.svelte';

/**
 * Gives what `current` gave as this page last went, if it was reloaded on the same desk. It serves
 * for as long as the component being set up is on screen.
 */
export function acrossReload<T>(name: string, current: () => T): T | null {
  const key = `mcdata-${name} ${session.deskKey}`;
  onMount(() => {
    const leave = () => sessionStorage.setItem(key, JSON.stringify(current()));
    addEventListener('pagehide', leave);
    return () => removeEventListener('pagehide', leave);
  });
  const left = sessionStorage.getItem(key);
  sessionStorage.removeItem(key);
  return JSON.parse(left ?? 'null') as T | null;
}
