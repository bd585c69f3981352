import { MediaQuery } from 'svelte/reactivity';
import { session } from './session.svelte';

const systemIsDark = new MediaQuery('prefers-color-scheme: dark');

/** The theme in force. Whatever reads it follows the settings and the system. */
export function theme(): 'dark' | 'light' {
  const chosen = session.current?.settings.theme ?? 'system';
  if (chosen !== 'system') return chosen;
  return systemIsDark.current ? 'dark' : 'light';
}
