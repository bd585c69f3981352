<!-- @component The views of one screen, at the start of its bar. -->
<script lang="ts" generics="View extends string">
  import type { LucideIcon } from '@lucide/svelte';

  interface Props {
    label: string;
    views: { view: View; name: string; icon: LucideIcon }[];
    current: View;
    onpick: (view: View) => void;
  }

  let { label, views, current, onpick }: Props = $props();
</script>

<nav aria-label={label}>
  {#each views as { view, name, icon: Icon } (view)}
    <button
      type="button"
      aria-current={current === view ? 'page' : undefined}
      onclick={() => onpick(view)}
    >
      <Icon />{name}
    </button>
  {/each}
</nav>

<style>
  nav {
    display: flex;
    align-self: stretch;
    gap: var(--space-6);
    margin: 0 auto -1px 0;
  }

  button {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    border-block: 2px solid transparent;
    outline-offset: -2px;
    color: var(--ink-muted);
    font-size: var(--text-md);
    font-weight: var(--weight-medium);
    white-space: nowrap;
  }

  button:hover {
    color: var(--ink);
  }

  button[aria-current] {
    border-bottom-color: var(--accent-ink);
    color: var(--accent-ink);
  }

  @media (max-width: 1180px) {
    nav {
      gap: var(--space-3);
    }

    nav :global(.lucide) {
      display: none;
    }
  }
</style>
