<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import type { HTMLButtonAttributes } from 'svelte/elements';
  import Spinner from './Spinner.svelte';

  interface Props extends HTMLButtonAttributes {
    variant?: 'primary' | 'plain' | 'quiet' | 'emergency';
    small?: boolean;
    icon?: LucideIcon;
    /** Names a button that shows only its icon. */
    label?: string;
    busy?: boolean;
  }

  let {
    variant = 'plain',
    small = false,
    icon: Icon,
    label,
    busy = false,
    type = 'button',
    disabled,
    children,
    ...rest
  }: Props = $props();
</script>

<button
  {type}
  class={[variant, { small, square: !children }]}
  aria-label={label}
  title={label}
  disabled={disabled || busy}
  {...rest}
>
  {#if busy}
    <Spinner />
  {:else if Icon}
    <Icon />
  {/if}
  {@render children?.()}
</button>

<style>
  button {
    --height: var(--control);
    display: inline-flex;
    flex: none;
    align-items: center;
    justify-content: center;
    gap: var(--space-2);
    max-width: 100%;
    height: var(--height);
    padding: 0 var(--space-3);
    border: 1px solid transparent;
    border-radius: var(--radius);
    font-size: var(--text-md);
    font-weight: var(--weight-medium);
    white-space: nowrap;
  }

  .small {
    --height: var(--control-sm);
    --icon-size: 0.875rem;
    gap: var(--space-1);
    padding: 0 var(--space-2);
    font-size: var(--text-sm);
  }

  .square {
    width: var(--height);
    padding: 0;
  }

  .primary {
    background: var(--accent);
    color: var(--on-accent);
  }

  .emergency {
    background: var(--emergency-loud);
    color: var(--on-emergency);
  }

  .plain {
    border-color: var(--line-strong);
    background: var(--raised);
    color: var(--ink);
  }

  .quiet {
    color: var(--ink-muted);
  }

  button:hover:enabled,
  button[aria-expanded='true'] {
    background: var(--hover);
    color: var(--ink);
  }

  .primary:hover:enabled {
    background: var(--accent-hover);
    color: var(--on-accent);
  }

  .emergency:hover:enabled {
    background: var(--emergency-flash);
    color: var(--on-emergency);
  }

  button[aria-pressed='true']:enabled,
  button[aria-current='page']:enabled {
    background: var(--accent-soft);
    color: var(--accent-ink);
  }

  button:disabled,
  button[aria-disabled='true'] {
    opacity: 0.5;
  }
</style>
